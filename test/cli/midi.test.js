import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { strFromU8, unzipSync } from 'fflate'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { encodeWav } from '#src/node/audio-files/wav-writer.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { syllables, voiceOf } from '#test/midi.js'

const TUNE = [62, 64, 66, 67, 69, 61, 62]
const folder = scratchFolder()
const pathOf = (name) => join(folder, name)
const run = (...args) => scatsynth(['midi', ...args], { cwd: folder })

function save(name, { samples, sampleRateHz }) {
  writeFileSync(pathOf(name), encodeWav([samples], sampleRateHz))
}
save('tune.wav', voiceOf(syllables(TUNE)))
save('flat.wav', voiceOf(syllables(TUNE.map((key) => key - 0.32))))
save('room.wav', voiceOf([], { seconds: 1 }))

function eventsOf(bytes, type) {
  let tick = 0
  return parseMidi(bytes)
    .tracks[0].map((event) => ({ ...event, tick: (tick += event.deltaTime) }))
    .filter((event) => event.type === type)
}
const keysIn = (bytes) => eventsOf(bytes, 'noteOn').map(({ noteNumber }) => noteNumber)

t.test('a take becomes a file on the grid, with its key and a picture', async (t) => {
  const { status, stderr } = run(
    'tune.wav',
    '-o',
    'a.mid',
    '--plot',
    'a.png',
    '--bpm',
    75,
    '--grid',
    '1/8',
    '--downbeat',
    0.3,
    '--find-key',
  )
  t.same([status, stderr], [0, '7 notes; the key is likeliest D major\n'])
  const bytes = readFileSync(pathOf('a.mid'))
  t.same(
    eventsOf(bytes, 'noteOn').map(({ noteNumber, tick }) => [noteNumber, tick]),
    TUNE.map((key, i) => [key, 960 + 480 * i]),
  )
  t.match(eventsOf(bytes, 'keySignature'), [{ key: 2, scale: 0 }])
  t.ok(decode(readFileSync(pathOf('a.png'))).width > 1000)
})

t.test('the tempo is found and told, and the extension chooses a score', async (t) => {
  save('steady.wav', voiceOf(syllables([...TUNE, ...TUNE], { everySeconds: 0.5 })))
  const { stderr } = run('steady.wav', '-o', 'b.mid', '--bpm', 'auto', '--meter', '7/4', '--key', 'Bm')
  t.match(stderr, /^14 notes; 120 bpm; straight; downbeat at 0\.3\d s\n$/)
  const bytes = readFileSync(pathOf('b.mid'))
  t.match(eventsOf(bytes, 'timeSignature').at(-1), { numerator: 7, denominator: 4 })
  t.match(eventsOf(bytes, 'keySignature'), [{ key: 2, scale: 1 }])

  run('steady.wav', '-o', 'b.musicxml', '--written-pitch', 'Bb')
  const xml = readFileSync(pathOf('b.musicxml'), 'utf8')
  t.equal([...xml.matchAll(/<step>(.)/g)].map(([, step]) => step).join(''), 'EFGABDE'.repeat(2))
  t.match(xml, '<per-minute>120<')
  run('steady.wav', 'tune.wav', '-o', 'pages', '--format', 'mxl', '--written-pitch', 'bb')
  t.equal(strFromU8(unzipSync(readFileSync(pathOf('pages/steady.mxl')))['score.musicxml']), xml)
})

t.test('free time is said to have no pulse', async (t) => {
  const starts = [0.3, 0.62, 1.55, 1.79, 2.3, 3.47, 3.85, 4.1, 4.83]
  save('free.wav', voiceOf(starts.map((at) => ({ startSeconds: at, endSeconds: at + 0.17, pitchHz: 220 }))))
  t.match(run('free.wav', '-o', 'free.mid', '--bpm', 'auto'), { status: 0, stderr: /no steady pulse/ })
})

t.test('notes follow a chart, and a bad chart is refused by line and bar', async (t) => {
  writeFileSync(pathOf('chart.txt'), '| D7 | Gmaj7 |')
  const flags = ['--changes', 'chart.txt', '--bpm', 150, '--downbeat', 0.3]
  save('near.wav', voiceOf(syllables([62, 65.2, 70.2, 72, 67, 65.2, 70.2, 60.8])))
  run('near.wav', '-o', 'c.mid', ...flags)
  t.same(keysIn(readFileSync(pathOf('c.mid'))), [62, 66, 71, 72, 67, 66, 71, 60])
  writeFileSync(pathOf('chart.txt'), '| D7 |\n| Gmaj7 | H7 |')
  t.match(run('near.wav', '-o', 'd.mid', ...flags), { status: 1, stderr: /chart\.txt, line 2, bar 3: "H7"/ })
})

t.test("a harmony's voices are tracks of the file, and staves of the score", async (t) => {
  const flags = ['--key', 'D', '--harmony', '-3,-8']
  run('tune.wav', '-o', 'section.mid', ...flags)
  const tracks = parseMidi(readFileSync(pathOf('section.mid'))).tracks.slice(1)
  t.same(
    tracks.map((events) => events.filter(({ type }) => type === 'noteOn').map(({ noteNumber }) => noteNumber)),
    [TUNE, [59, 61, 62, 64, 66, 57, 59], TUNE.map((key) => key - 12)],
  )
  run('tune.wav', '-o', 'live.mid', '--as-live', ...flags)
  t.same(keysIn(readFileSync(pathOf('live.mid'))).slice(0, 3), [62, 59, 50])
  run('tune.wav', '-o', 'section.musicxml', '--bpm', 150, '--downbeat', 0.3, ...flags)
  t.equal(readFileSync(pathOf('section.musicxml'), 'utf8').split('<pitch>').length - 1, 3 * TUNE.length)
})

t.test('flags override a preset, whose octave does not move the MIDI, through pipes', async (t) => {
  writeFileSync(
    pathOf('mine.json'),
    JSON.stringify({
      formatVersion: 1,
      settings: { instrument: 'bass', octave: -1, transposeSemitones: 2, midiChannel: 4 },
    }),
  )
  const { stdout } = scatsynth(
    ['midi', '-', '-o', '-', '--as-live', '--preset', pathOf('mine.json'), '--midi-channel', 9],
    { input: readFileSync(pathOf('tune.wav')), encoding: 'buffer' },
  )
  t.same(
    eventsOf(stdout, 'noteOn').map(({ noteNumber, channel }) => [noteNumber, channel]),
    TUNE.map((key) => [key + 2, 8]),
  )
})

t.test('several takes go to a folder, past a bad one, each with what there is to say of it', async (t) => {
  const { status, stderr } = run('tune.wav', 'missing.wav', 'flat.wav', 'room.wav', '-o', 'many')
  t.equal(status, 1)
  t.same(readdirSync(pathOf('many')), ['flat.mid', 'room.mid', 'tune.mid'])
  t.same(keysIn(readFileSync(pathOf('many/tune.mid'))), TUNE)
  t.match(stderr, /flat\.wav: 7 notes; sung about 32 cents flat, which --follow tuning corrects/)
  t.match(stderr, /room\.wav: no sung notes were found/)
})

t.test("a singer's profile says what is soft and what is loud", async (t) => {
  const [asSoft, asLoud] = [-20, -40].map((softDb) => {
    const singer = { formatVersion: 1, noiseFloorDb: -75, softDb, loudDb: softDb + 18, lowestHz: 100, highestHz: 500 }
    writeFileSync(pathOf('singer.json'), JSON.stringify(singer))
    run('tune.wav', '-o', 'singer.mid', '--as-live', '--profile', 'singer.json')
    return eventsOf(readFileSync(pathOf('singer.mid')), 'noteOn')[0].velocity
  })
  t.ok(asSoft < 45 && asLoud > 110, `${asSoft} and ${asLoud}`)
})

t.test('an option that cannot work is refused in one line, with no file left', async (t) => {
  for (const [flags, message] of [
    [['--grid', '1/8'], /--grid needs the tempo/],
    [['--as-live', '--follow', 'drift'], /--follow needs the whole take/],
    [['--swing', 60], /--swing shapes a grid/],
    [['--bpm', 90, '--grid', '1/8t', '--swing', 60], /triplets/],
    [['--as-live', '--bpm', 'auto'], /--bpm auto needs the whole take/],
    [['--changes', 'chart.txt'], /--changes needs the tempo/],
    [['--bpm', 20], /from 30 to 400, or auto/],
    [['--meter', '4/5'], /meter such as 3\/4/],
    [['--bpm', 90, '--meter', '6/8', '--grid', '1/8t'], /6\/8 has no triplets/],
    [['--written-pitch', 'Bb'], /is for MusicXML/],
    [['--chord', 'Cmag7'], /Cmag7/],
    [['--vowel-cc', 100], /--vowel-cc/],
    [['--midi-channel', 17], /from 1 to 16/],
  ]) {
    const { status, stderr } = run('tune.wav', '-o', 'no.mid', ...flags)
    t.match([status, stderr, stderr.trim().split('\n').length, existsSync(pathOf('no.mid'))], [2, message, 1, false])
  }
})
