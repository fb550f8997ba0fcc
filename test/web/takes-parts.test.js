// The Takes screen's logic that needs no browser.
import { randomBytes } from 'node:crypto'
import { unzipSync } from 'fflate'
import t from 'tap'
import { joinSamples } from '#src/dsp/sound.js'
import { instrumentForProgram, programNamed } from '#src/formats/midi/programs.js'
import { readMidiFile } from '#src/formats/midi/read.js'
import { encodeMidiScore } from '#src/formats/midi/write.js'
import { EMPTY_PROJECT, LONGEST_NAME, projectTrack } from '#src/formats/project-model.js'
import { heardScore } from '#src/formats/project-score.js'
import { ProjectSound } from '#src/formats/project-sound.js'
import { valueLabel } from '#src/web/performer/wording.js'
import { harmonyLabel } from '#src/web/shared/harmony-names.js'
import { piecesOf, zipOf } from '#src/web/shared/zip.js'
import { traceBend } from '#src/web/takes/roll/paint-notes.js'
import { RollView } from '#src/web/takes/roll/view.js'
import { chunksOf } from '#src/web/takes/sound/chunks.js'
import { distinctName } from '#src/web/takes/wording.js'
import { onsetsOf, worstMs } from '#test/onsets.js'
import { note, scoreOf } from '#test/scores.js'

t.test('MIDI and notation get the octaves that are heard', async (t) => {
  const bass = { drive: { octave: -1 }, templates: [{ pitchHz: 41 }, { pitchHz: 131 }] }
  const track = (key, settings, more) =>
    ({ ...projectTrack({ name: '', notes: [note(key, 0, 1)] }, settings), ...more })
  const cases = [
    [track(60, {}), 60],
    [track(60, {}, { voice: {} }), 48],
    [track(60, { octave: 2 }, { voice: {} }), 84],
    [track(60, { octave: 'auto' }), 36],
    [track(110, { octave: 3 }), 122],
    [track(36, { octave: 1 }, { isDrums: true }), 36],
  ]
  const tracks = [track(50, {}, { isMuted: true }), ...cases.map(([track]) => track)]
  const heard = await heardScore({ ...EMPTY_PROJECT, tracks }, async () => bass)
  t.same(heard.tracks.map(({ notes }) => notes[0].key), cases.map(([, key]) => key))
})

t.test("an instrument's name gives its General MIDI program", async (t) => {
  const builtIn = { trumpet: 57, trombone: 58, 'tenor-sax': 67, flute: 74, bass: 34, 'upright-bass': 33 }
  const programs = { ...builtIn, 'Bass Trombone': 58, 'my alto sax': 66, bassoon: 71, kazoo: undefined }
  t.same(Object.keys(programs).map(programNamed), Object.values(programs))
})

t.test("a MIDI file's programs choose instruments", async (t) => {
  const programs = [33, 38, 60, 66, 72, 76, 1]
  const tracks = programs.map((_, index) => ({ name: `Part ${index}`, notes: [note(60, index, index + 1)] }))
  const bytes = encodeMidiScore({ ...scoreOf([]), tracks }, { programs })
  const instruments = ['trumpet', 'tenor-sax', 'flute', 'bass', 'upright-bass', 'my clarinet']
  const read = readMidiFile(bytes, 'band.mid').tracks
  t.same(
    read.map(({ program }) => instrumentForProgram(program, instruments)),
    ['upright-bass', 'bass', 'trumpet', 'tenor-sax', 'my clarinet', 'flute', undefined],
  )
})

t.test('the roll follows the playhead when a phone is turned, and not once it is scrolled away', async (t) => {
  const view = new RollView(() => 60, { value: false })
  const shows = (seconds) => view.xOf(seconds) > 0 && view.xOf(seconds) < view.size.value.width
  view.resize(844, 300)
  view.follow(9)
  view.resize(390, 600)
  view.follow(9.1)
  t.ok(shows(9.1))
  view.scrollBy(2000, 0)
  view.follow(9.2)
  t.notOk(shows(9.2))
})

t.test("a bend's line breaks at a slip, and not in a glide", async (t) => {
  const view = { rowHeight: { value: 14 }, pixelsPerSecond: { value: 800 }, xOf: () => 0, yOf: (key) => key }
  const strokesOf = (bendSemitones, seconds) => {
    const strokes = []
    const pen = { moveTo: (_, key) => strokes.push([key]), lineTo: (_, key) => strokes.at(-1).push(key) }
    traceBend(pen, note(60, 0, seconds, { curves: { bendSemitones } }), view)
    return strokes
  }
  t.same(strokesOf({ values: [-7, -7, -1, 0, 0] }, 0.025), [[53, 53], [59, 60, 60]])
  t.same(strokesOf({ values: [0, -12], places: [0, 0.9] }, 1), [[60, 48]])
})

t.test('any harmony has a name', async (t) => {
  t.same(
    ['-3,-6', '3, −5', '1,-8', '10', 'drop-2'].map(harmonyLabel),
    ['3rd, 6th below', '3rd above, 5th below', 'Unison, octave below', '10th above', 'Drop 2'],
  )
  t.equal(valueLabel({ name: 'harmony' }, '-3,-6'), '3rd, 6th below', 'on the Play screen too')
})

t.test('a name that is taken gets a number, and stays short enough to store', async (t) => {
  const long = 'a'.repeat(LONGEST_NAME)
  const taken = ['Riff', 'Riff (2)', long].map((name) => ({ name }))
  t.same(['Bass', 'Riff', long].map((name) => distinctName(name, taken)), ['Bass', 'Riff (3)', `${long.slice(4)} (2)`])
})

t.test("the click is the stage's: it counts in, follows a tempo map, and goes round a loop", async (t) => {
  const clicksOf = async (song, run, hasClick) => {
    const source = new ProjectSound(48000)
    source.setProject({ ...EMPTY_PROJECT, ...song }, new Map())
    const chunks = chunksOf({ fromSeconds: 0, musicSeconds: 0, ...run }, source, { hearing: 'instrument', hasClick })
    const lefts = []
    while (lefts.length < 45) lefts.push((await chunks.next()).value[0])
    return onsetsOf({ samples: joinSamples(lefts), sampleRateHz: 48000 })
  }
  const tempo = [{ seconds: 0, beat: 0, bpm: 120 }, { seconds: 0.5, beat: 1, bpm: 100 }]
  for (const [song, run, hasClick, wanted] of [
    [{ meter: { count: 3, unit: 8 } }, { fromSeconds: -0.75 }, false, [0, 0.25, 0.5]],
    [{ meter: { count: 6, unit: 8 } }, {}, true, [0, 0.75, 1.5]],
    [{ tempo }, {}, true, [0, 0.5, 1.1, 1.7]],
    [{}, { loop: { startSeconds: 0, endSeconds: 0.75 } }, true, [0, 0.5, 0.75, 1.25, 1.5]],
  ]) {
    const clicks = await clicksOf(song, run, hasClick)
    t.ok(clicks.length === wanted.length && worstMs(clicks, wanted) < 0.1, `${clicks}`)
  }
  t.same(await clicksOf({}, {}, false), [])
})

t.test('a zip that is made in pieces holds its files whole', async (t) => {
  const files = { 'long.wav': randomBytes(2 ** 24 + 999), 'empty.mid': Buffer.alloc(0), 'É.wav': randomBytes(9) }
  const zip = await zipOf(Object.entries(files).map(([name, bytes]) => [name, piecesOf(new Blob([bytes]))]))
  const found = unzipSync(new Uint8Array(await zip.arrayBuffer()))
  t.same(Object.keys(files).filter((name) => !files[name].equals(found[name])), [])
})
