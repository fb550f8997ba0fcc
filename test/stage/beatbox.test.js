import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readMidiFile } from '#src/formats/midi/read.js'
import { MidiDecoder } from '#src/midi/decoder.js'
import { readKit } from '#src/node/files/kits.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { QUERIES, runCommand } from '#src/stage/protocol.js'
import { TAKE_FILES } from '#src/stage/recorder/take-writer.js'
import { Keys } from '#src/stage/remote/keys.js'
import { sing } from '#src/voice/demo/singer.js'
import { beatbox, lessonOf } from '#test/beatbox.js'
import { ROOT, scratchFolder } from '#test/cli.js'
import { centsFrom, peakOf, stretch } from '#test/listen.js'
import { memoryStorage, offlineStage } from '#test/offline-stage.js'
import { onsetsOf, worstMs } from '#test/onsets.js'

const kit = await readKit(join(ROOT, 'test', 'drums', 'version-1.json'))
const BEAT = [[0.01, 'kick'], [0.62, 'snare'], [1.2, 'kick'], [1.78, 'snare']]
const room = (seconds) => beatbox([], { seconds })
const hitsSent = ({ sent }) => sent.filter(({ bytes }) => bytes[0] === 0x99).map(({ bytes }) => bytes[1])
const laps = (starts, count) => Array.from({ length: count }, (_, lap) => starts.map((at) => 2.4 * lap + at)).flat()

async function rig(setup = { flags: { instrument: 'bass' } }, host = {}) {
  const rigged = await offlineStage(setup, host)
  const { stage, audio } = rigged
  const ask = (name, body = {}) => runCommand(stage, name, body)
  const lay = async (voice) => (stage.looper.pedal(), await audio.run(voice), stage.looper.pedal())
  await stage.beatbox.setKit(kit)
  await audio.run(room(1))
  return { ...rigged, ask, lay }
}

t.test('a singer lays drums and then a bass line, and each keeps its time lap after lap', async (t) => {
  const { stage, audio, ask, lay, settled } = await rig()
  await lay(beatbox(BEAT, { seconds: 2.4 }))
  t.same(hitsSent(audio), [36, 38, 36, 38])
  t.ok(worstMs(onsetsOf(await audio.run(room(4.8))), laps(BEAT.map(([at]) => at), 2)) < 5)

  const keys = new Keys(stage, () => {})
  keys.press('V')
  await settled()
  t.equal(stage.sound.settings.kitMode, 'notes')
  await lay(sing([{ startSeconds: 0.3, endSeconds: 0.58, pitchHz: 220 }], { seconds: 2.4, noiseDb: -75 }))
  const cents = centsFrom(await audio.run(room(2.4)), 0.44, 110, 24)
  t.ok(Math.abs(cents) < 10, `${cents} cents`)
  const { layers } = stage.state().looper
  t.match(layers, [{ noteCount: 0, hitCount: 4 }, { noteCount: 1, hitCount: 0 }])
  t.match(QUERIES.loops(stage).tracks, [{ isDrums: true, notes: [{ key: 36 }, { key: 38 }] }, { notes: [{ key: 45 }] }])

  await ask('layer', { id: layers[1].id, muted: true })
  await ask('layer', { id: layers[0].id, grid: '1/4', settings: { transposeSemitones: 2 } })
  t.ok(worstMs(onsetsOf(await audio.run(room(2.35))), [0, 0.6, 1.2, 1.8]) < 4)
  stage.panic()
  t.equal(peakOf(stretch(await audio.run(room(1)), 0.1, 1)), 0)
})

t.test('a first hit that is a little early is heard at the seam, and the drums outlast a lost device', async (t) => {
  const { stage, audio, lay } = await rig()
  await audio.run(beatbox([[0.97, 'kick']], { seconds: 1 }))
  await lay(beatbox([[1.2, 'snare']], { seconds: 2.4 }))
  const [first, second] = onsetsOf(await audio.run(room(2)))
  t.ok(first < 0.01 && Math.abs(second - 1.2) < 0.005)
  audio.lose()
  await audio.start()
  t.ok(onsetsOf(await audio.run(room(2.8))).length >= 2)
  stage.panic()
  await audio.run(beatbox([[0.5, 'hihat']]))
  t.equal(hitsSent(audio).at(-1), 42)
})

t.test("a take's MIDI files both hold the hits", async (t) => {
  const { stage, audio } = await rig({}, { takes: takeFolders(scratchFolder()) })
  stage.setRecording(true)
  await audio.run(beatbox(BEAT.map(([at, name]) => [at + 0.5, name])))
  await stage.sound.change({ kitMode: 'notes' })
  stage.setRecording(false)
  await stage.finished()
  for (const name of [TAKE_FILES.sent, TAKE_FILES.transcription]) {
    const { tracks } = readMidiFile(readFileSync(join(stage.state().lastTake.folder, name)), name)
    t.same(tracks.map(({ isDrums, notes }) => [isDrums, notes.map(({ key }) => key)]), [[true, [36, 38, 36, 38]]], name)
  }
})

t.test('a kit that is taken away while the audio is lost puts no hits in a loop', async (t) => {
  const { stage, audio, lay } = await rig()
  audio.lose()
  await stage.beatbox.setKit(undefined)
  await audio.start()
  await audio.run(room(1))
  await lay(beatbox(BEAT, { seconds: 2.4 }))
  t.match(stage.state().looper.layers, [{ hitCount: 0 }])
})

t.test("live MPE keeps its zone below the drums' channel", async (t) => {
  const { audio } = await rig({ flags: { midiProfile: 'mpe' } })
  const notes = Array.from({ length: 10 }, (_, n) => 0.4 * n)
    .map((at) => ({ startSeconds: at, endSeconds: at + 0.3, pitchHz: 220 }))
  await audio.run(sing(notes, { seconds: 5, noiseDb: -75 }))
  await audio.run(beatbox([[0.2, 'snare']], { seconds: 0.4 }))
  const heard = []
  const start = ({ key }, channel) => heard.push([key, decoder.isDrums(channel)])
  const decoder = new MidiDecoder({ start, change() {}, end() {} })
  for (const { bytes } of audio.sent) decoder.send(...bytes)
  t.same(heard, [...notes.map(() => [57, false]), [38, true]])
})

t.test('a lesson asks for each sound in silence, and its kit plays and is kept', async (t) => {
  const storage = memoryStorage()
  const { stage, audio, ask, told, settled } = await rig({}, { storage })
  await t.rejects(ask('teach-kit', { sounds: ['kazoo'] }), /"kazoo" is not the name of a drum/)
  await ask('teach-kit', { sounds: ['kick', 'clap'] })
  const voice = lessonOf(['kick', 'snare'])
  const heard = await audio.run({ samples: stretch(voice, 0, 8) })
  t.equal(peakOf(heard.samples), 0)
  t.match(stage.state().beatbox.lesson, { index: 1, prompt: /clap/, sounds: [{ count: 10 }, { count: 2 }] })
  await audio.run({ samples: stretch(voice, 8, 13.5) })
  await settled()
  t.match(stage.state().beatbox, { lesson: null, verdict: /apart/, sounds: [{ key: 36 }, { key: 39 }] })
  t.same(await storage.readKit(), stage.beatbox.kit)
  t.ok(peakOf((await audio.run(beatbox([[0.2, 'snare']], { seconds: 0.3 }))).samples) > 0.1)
  t.same(hitsSent(audio), [39])
  t.match(stage.state().beatbox.sounds, [{ isStruck: false }, { isStruck: true }])

  await ask('teach-kit', { sounds: ['kick'] })
  audio.lose()
  t.match(told.at(-2), /not learnt/)
  t.equal(stage.beatbox.kit.sounds.length, 2)
})
