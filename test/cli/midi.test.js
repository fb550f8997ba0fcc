import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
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
    [['--vowel-cc', 100], /--vowel-cc/],
    [['--midi-channel', 17], /from 1 to 16/],
  ]) {
    const { status, stderr } = run('tune.wav', '-o', 'no.mid', ...flags)
    t.match([status, stderr, stderr.trim().split('\n').length, existsSync(pathOf('no.mid'))], [2, message, 1, false])
  }
})
