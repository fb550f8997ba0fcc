// Scores on the page: what is written, and what MuseScore makes of it.
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { compressMusicXml } from '#src/formats/musicxml/compress.js'
import { encodeMusicXml } from '#src/formats/musicxml/write.js'
import { parseChart } from '#src/music/chart.js'
import { Grid, snapToGrid } from '#src/score/grid.js'
import { GRID_BEATS, parseMeter } from '#src/score/settings.js'
import { swungBeat } from '#src/score/swing.js'
import { scratchFolder } from '#test/cli.js'
import { note, scoreOf } from '#test/scores.js'

const TEMPO = [{ seconds: 2, beat: 0, bpm: 100 }]
const secondsOf = (beat) => 2 + 0.6 * beat
const all = (text, tag) =>
  [...text.matchAll(new RegExp(`<${tag}(?: [^>]*)?>(.*?)</${tag}>`, 'gs'))].map(([, inner]) => inner)

/** Notes of these lengths in beats, where one below 0 is a rest, as [key, beat, beats]. */
function tune(lengths, keys = [], from = 0) {
  let [beat, count] = [from, 0]
  return lengths.flatMap((length) => {
    const start = beat
    beat = Math.round(24 * (beat + Math.abs(length))) / 24
    return length < 0 ? [] : [[keys[count++] ?? 67, start, beat - start]]
  })
}
const exact = (notes) => notes.map(([key, beat, beats]) => note(key, secondsOf(beat), secondsOf(beat + beats)))
/** Up to 20 ms early or late, and let go 50 ms before the end. */
const sung = (notes, swingPercent = 50) => notes.map(([key, beat, beats], i) => note(
  key,
  secondsOf(swungBeat(beat, swingPercent)) + 0.02 * Math.sin(5.1 * i * i),
  secondsOf(swungBeat(beat + beats, swingPercent)) - 0.05,
))
const scored = (tracks, more) => ({ ...scoreOf(...tracks), tempo: TEMPO, ...more })

/** Note values as a reader says them: 4 is a quarter, r a rest, t a triplet, ~ a tie and ! a staccato. */
function rhythmOf(xml) {
  const NAMES = { 'whole': 1, 'half': 2, 'quarter': 4, 'eighth': 8, '16th': 16, '32nd': 32 }
  const marks = [['<dot', '.'], ['<time-mod', 't'], ['<rest', 'r'], ['tie type="start', '~'], ['<staccato', '!']]
  const said = (text) =>
    (NAMES[all(text, 'type')] ?? '') + marks.map(([tag, mark]) => (text.includes(tag) ? mark : '')).join('')
  return all(xml, 'measure').map((bar) => all(bar, 'note').map(said).join(' ')).join(' | ')
}
const namesOf = (xml) => all(xml, 'pitch')
  .map((pitch) => all(pitch, 'step') + ({ '-1': 'b', '1': '#' }[all(pitch, 'alter')] ?? '') + all(pitch, 'octave'))
  .join(' ')

t.test('loose singing gets the simplest rhythm that fits, and each beat shows', async (t) => {
  for (const [lengths, written, { from, meter = '4/4', swingPercent = 50 } = {}] of [
    [[1, 1, 0.5, 0.5, 1.5, 0.5, 3, -1], '4 | 4 8 8 4. 8 | 2. 4r', { from: -1 }],
    [[1.5, 1.5, 2, -1, -2], '4. 8~ 4 4~ | 4 4r 2r'],
    [[0.5, 1, 1, 1, 0.5], '8 4 8~ 8 4 8'],
    [[0.75, 0.25, 0.25, 0.25, 0.5, 1 / 3, 1 / 3, 1 / 3, 1], '8. 16 16 16 8 8t 8t 8t 4'],
    [[2 / 3, 2 / 3, 2 / 3, 2, -4, 4], '4t 4t 4t 2 | r | 1'],
    [[0.5, 0.5, 0.5, 0.5, -0.5, 1.5], '8 8 8 8 8r 4.', { swingPercent: 67 }],
    [[1, 0.5, 1.5, 3, 0.5, -2.5], '4 8 4. | 2. | 4.! 4.r', { meter: '6/8' }],
    [[0.4, -0.6, 0.4, -1.6, 1], '4! 4! 4r 4'],
    [[2, 2, 2], '2 4~ | 4 2', { meter: '3/4' }],
  ]) {
    const score = scored([sung(tune(lengths, [], from), swingPercent)], { meter: parseMeter(meter), swingPercent })
    const xml = encodeMusicXml(score)
    t.same([rhythmOf(xml), xml.includes('Swing'), xml.includes('implicit')], [written, swingPercent > 50, from < 0])
  }
})

t.test('notes are spelt for the key, and for the horn that reads them', async (t) => {
  const page = (keys, sharps, mode, options) =>
    encodeMusicXml(scored([exact(tune(keys.map(() => 1), keys))], { keySignature: { sharps, mode } }), options)
  t.equal(namesOf(page([60, 61, 62, 61, 60, 70, 66, 68], 0, 'major')), 'C4 C#4 D4 Db4 C4 Bb4 F#4 Ab4')
  t.equal(namesOf(page([69, 68, 66, 64, 70], 0, 'minor')), 'A4 G#4 F#4 E4 Bb4')
  t.equal(namesOf(page([66, 59, 63], -6, 'major')), 'Gb4 Cb4 Eb4')
  t.equal(namesOf(page([61, 60, 63], 4, 'minor')), 'C#4 B#3 D#4')
  t.same(all(page([66, 66, 67, 65, 70], -1, 'major'), 'accidental'), ['sharp', 'natural'])
  for (const [writtenPitch, names, sharps] of [['bb', 'C4 F4', -1], ['eb', 'G4 C5', 0], ['bb-tenor', 'C5 F5', -1]]) {
    const xml = page([58, 63], -3, 'major', { writtenPitch })
    t.same([namesOf(xml), all(xml, 'fifths'), all(xml, 'sign')], [names, [String(sharps)], ['G']], writtenPitch)
  }
  t.same(all(page([48, 52], 0, 'major'), 'sign'), ['F'])
})

t.test("a chart's symbols stand where the chords change, at the part's written pitch", async (t) => {
  const chart = parseChart('| Bb7(b9) Eb/G | % | F#-7 | F#-7 / / N.C. |', 'chart')
  const score = scored([exact(tune([4, 4, 4, 4, 4]))])
  const symbolsOn = (options) => all(encodeMusicXml(score, { chart, ...options }), 'harmony')
    .map((xml) => xml.replace(/<kind text="(.*?)">(.*?)<\/kind>/, ' $1 $2 ').replace(/<.*?>/g, '').trim())
  const bar = ['B-1 7(b9) other', 'E-1  major G48']
  t.same(symbolsOn(), [...bar, ...bar, 'F1 -7 minor-seventh', 'C N.C. none 72', ...bar])
  t.same(symbolsOn({ writtenPitch: 'bb' }).slice(0, 2), ['C 7(b9) other', 'F  major A48'])
})

t.test('for any notes, meter and grid, every bar is full and every note is written', async (t) => {
  const ms = (most) => fc.integer({ min: 45, max: most }).map((count) => count / 1000)
  const property = fc.property(
    fc.array(fc.tuple(ms(900), ms(1500)), { maxLength: 30, size: 'max' }),
    fc.constantFrom('4/4', '3/4', '2/2', '5/4', '6/8', '7/8', '12/8', '2/8'),
    fc.constantFrom(undefined, ...Object.keys(GRID_BEATS)),
    fc.constantFrom(50, 66),
    (spans, meterName, gridName, swingPercent) => {
      let seconds = 0
      const meter = parseMeter(meterName)
      fc.pre(meter.unit < 8 || !gridName?.endsWith('t'))
      const notes = spans.map(([gap, length], i) => note(40 + i, (seconds += gap), seconds + length))
      const grid = gridName && new Grid(TEMPO, GRID_BEATS[gridName], gridName.endsWith('t') ? 50 : swingPercent)
      const free = scored([notes], { meter, swingPercent })
      const score = grid ? snapToGrid(free, grid) : free
      const xml = encodeMusicXml(score, { grid })
      const ticksOf = (bar) => all(bar, 'note').filter((text) => !text.includes('<chord'))
        .reduce((sum, text) => sum + Number(all(text, 'duration')), 0)
      const struck = all(xml, 'note').filter((text) => text.includes('<pitch') && !text.includes('tie type="stop'))
      const count = (text) => xml.split(text).length
      return struck.length === score.tracks[0].notes.length &&
        count('tuplet type="start') === count('tuplet type="stop') &&
        all(xml, 'measure').slice(Number(xml.includes('implicit')))
          .every((bar) => ticksOf(bar) === (96 * meter.count) / meter.unit)
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }))
})

const museScore = (...args) => spawnSync('mscore3', args, {
  env: { ...process.env, QT_QPA_PLATFORM: 'offscreen', HOME: scratchFolder() }, encoding: 'utf8', timeout: 120_000,
})
const skip = museScore('--version').error && 'mscore3 is not installed'

t.test('MuseScore opens a section, for a transposing horn, and gives back the same notes', { skip }, async (t) => {
  const tunes = [
    tune(
      [0.5, 0.5, 1.5, 0.5, 1 / 3, 1 / 3, 1 / 3, 0.5, 2.5, -1, 0.75, 0.25, 2 / 3, 2 / 3, 2 / 3, 0.25, 0.25, 0.5, 4],
      [58, 60, 63, 66, 67, 70, 72, 71, 72, 70, 68, 67, 65, 63, 62, 61, 62, 60], -1,
    ),
    [[55, 0, 4], [60, 0, 2], [63, 2, 4], [56, 8, 3], [60, 8, 3]],
    tune([1, 0.5, 0.5, 1, 1], [36, 42, 42, 38, 46]),
  ]
  const tracks = [sung(tunes[0]), exact(tunes[1]), { name: 'Kit', isDrums: true, notes: exact(tunes[2]) }]
  const xml = encodeMusicXml(scored(tracks), { title: '<Tom & "Jerry">\u0001', writtenPitch: 'bb' })
  const folder = scratchFolder()
  writeFileSync(join(folder, 'in.mxl'), compressMusicXml(xml))
  const { status, stderr } = museScore(join(folder, 'in.mxl'), '-o', join(folder, 'out.mid'))
  t.equal(status, 0)
  t.notMatch(stderr, /not a valid|error at line/i)
  const { header, tracks: heard } = parseMidi(readFileSync(join(folder, 'out.mid')))
  for (const [i, expected] of tunes.entries()) {
    let ticks = 0
    const events = heard.at(i - tunes.length)
      .map((event) => ({ ...event, beat: (ticks += event.deltaTime) / header.ticksPerBeat - 1 }))
    const isOn = ({ type, velocity }) => type === 'noteOn' && velocity > 0
    const notes = events.filter(isOn).map(({ noteNumber, beat }) => {
      const off = events.find((event) => event.noteNumber === noteNumber && event.beat > beat && !isOn(event))
      return [noteNumber, beat, off.beat - beat]
    })
    t.same(notes.map(([key, beat]) => [key, beat.toFixed(2)]), expected.map(([key, beat]) => [key, beat.toFixed(2)]))
    // MuseScore lets each note go a twentieth early.
    t.ok(notes.every(([, , beats], n) => Math.abs(beats / expected[n][2] - 0.97) < 0.04), `lengths, ${i}`)
  }
})
