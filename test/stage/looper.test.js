import t from 'tap'
import { decodeProject, encodeProject } from '#src/formats/project.js'
import { QUERIES, runCommand } from '#src/stage/protocol.js'
import { centsFrom, peakOf, rmsDb, sharpestCorner, stretch } from '#test/listen.js'
import { offlineStage } from '#test/offline-stage.js'
import { onsetsOf, worstMs } from '#test/onsets.js'
import { sing } from '#src/voice/demo/singer.js'

const RIFF = [0.02, 0.5, 1.1, 1.5]
const room = (seconds) => sing([], { seconds, noiseDb: -75 })
const phrase = (starts, seconds, pitchHz = 220, length = 0.2) =>
  sing(starts.map((at) => ({ startSeconds: at, endSeconds: at + length, pitchHz })), { seconds, noiseDb: -75 })
const laps = (starts, seconds, count, from = 0) =>
  Array.from({ length: count }, (_, lap) => starts.map((at) => from + lap * seconds + at)).flat()
const part = (sound, from, to) => ({ ...sound, samples: stretch(sound, from, to) })

/** A stage with a plucked sound, whose notes begin sharply, one second into the show. */
async function rig(transport, flags = { instrument: 'bass' }) {
  const rigged = await offlineStage({ flags })
  const { stage, audio } = rigged
  const ask = (name, body = {}) => runCommand(stage, name, body)
  const pedal = () => ask('loop', { action: 'pedal' })
  const lay = async (voice) => (await pedal(), await audio.run(voice), pedal())
  if (transport) await ask('transport', transport)
  await audio.run(room(1))
  return { ...rigged, ask, pedal, lay, looper: () => stage.state().looper }
}

t.test('with no tempo the first loop sets one, and plays from its very first note, lap after lap', async (t) => {
  const { stage, audio, lay, looper } = await rig()
  await lay(phrase(RIFF, 2.4))
  const heard = await audio.run(3 * 2.4 - 0.1)
  t.ok(worstMs(onsetsOf(heard), laps(RIFF, 2.4, 3)) < 5)
  t.ok(Math.abs(centsFrom(heard, 2.4 + 0.62, 110)) < 10)
  t.ok(Math.abs(stage.state().transport.bpm - 100) < 1e-6)
  t.match(looper(), { phase: 'playing', layers: [{ bars: 1, noteCount: 4 }] })
})

t.test('pedals go to the bar line, and the round trip and an early first note are allowed for', async (t) => {
  const { stage, audio, ask, pedal, looper } = await rig({ bpm: 120, click: true })
  stage.roundTripSeconds = 0.04
  await ask('transport', { running: true })
  // Bar lines fall at 0.1 s, 2.1 s and so on. The voice is heard a round trip late, and starts each bar early.
  const sung = [-0.06, 0.5, 1.25]
  const voice = phrase(laps(sung, 2, 2, 2.14).slice(0, 4), 4.4)
  await audio.run(part(voice, 0, 1.6))
  await pedal()
  t.equal(looper().phase, 'waiting')
  await audio.run(part(voice, 1.6, 4.4))
  await pedal()
  await audio.run(1.2)
  const heard = await audio.run(4)
  const [barLine] = onsetsOf(heard.click).filter((seconds) => seconds > 0.4)
  t.ok(Math.abs(barLine - 0.5) < 0.001)
  t.ok(worstMs(onsetsOf(heard), laps(sung, 2, 2, barLine)) < 5)
  t.match(looper().layers, [{ bars: 1, noteCount: 3 }])
})

t.test('a note keeps its place wherever it falls between two rows of the analysis', async (t) => {
  for (const lateSeconds of [0, 0.0013, 0.0026, 0.0039, 0.005]) {
    const { audio, pedal } = await rig()
    const notes = [[0.4, 220], [1.2, 330]].map(([at, pitchHz]) => (
      { startSeconds: at + lateSeconds, endSeconds: at + 0.2, pitchHz }
    ))
    await pedal()
    await audio.run(sing(notes, { seconds: 2, noiseDb: -75 }))
    await pedal()
    const errorMs = worstMs(onsetsOf(await audio.run(2)), notes.map(({ startSeconds }) => startSeconds))
    t.ok(errorMs < 5, `${errorMs.toFixed(1)} ms`)
  }
})

t.test('an overdub keeps its own instrument, and is as many laps long as it was sung', async (t) => {
  const { stage, audio, ask, lay, looper } = await rig()
  await lay(phrase([0.1], 2))
  await stage.sound.change({ instrument: 'flute', octave: 1 })
  await audio.run(room(1.6))
  await lay(phrase([0.9, 3.9], 4.4, 330, 0.4))
  await stage.sound.change({ instrument: 'trumpet' })
  const heard = await audio.run(4)
  t.same(looper().layers.map(({ bars, settings }) => [bars, settings.instrument]), [[1, 'bass'], [2, 'flute']])
  for (const [seconds, hz] of [[0.2, 110], [0.7, 660], [2.2, 110], [3.7, 660]]) {
    t.ok(rmsDb(heard, seconds - 0.02, seconds + 0.02) > -40 && Math.abs(centsFrom(heard, seconds, hz)) < 15)
  }
  t.ok(rmsDb(heard, 2.6, 2.9) < -55)

  const project = await decodeProject(await encodeProject(QUERIES.loops(stage)), 'loops')
  t.same(project.tracks.map(({ notes }) => notes.map(({ key }) => key)), [[45, 45], [76, 76]])
  t.ok(worstMs(project.tracks[1].notes.map(({ startSeconds }) => startSeconds), [0.5, 3.5]) < 6)
  await t.rejects(ask('layer', { id: 2, settings: { instrument: 'kazoo' } }), /kazoo/)
  t.equal(looper().layers[1].settings.instrument, 'flute')
})

t.test('a soft line after loud singing is looped as softly as it was played', async (t) => {
  const { audio, pedal } = await rig(undefined, { instrument: 'trumpet' })
  const line = (levelDb, count) => {
    const notes = laps([0.1], 1, count).map((at) => ({ startSeconds: at, endSeconds: at + 0.7, pitchHz: 330, levelDb }))
    return sing(notes, { seconds: count, noiseDb: -75 })
  }
  const loudDb = rmsDb(await audio.run(line(-10, 4)), 0, 4)
  await audio.run(room(3))
  await pedal()
  const liveDb = rmsDb(await audio.run(line(-26, 2)), 0, 2)
  await pedal()
  t.ok(liveDb < loudDb - 6 && Math.abs(rmsDb(await audio.run(4), 2, 4) - liveDb) < 1)
})

t.test('a playing layer can be put on the grid, and given another tempo, key and instrument', async (t) => {
  const { audio, ask, lay } = await rig()
  await lay(phrase([0.04, 0.46, 1.29], 2))
  await audio.run(1.6)
  await ask('layer', { id: 1, grid: '1/8' })
  t.ok(worstMs(onsetsOf(await audio.run(2)), [0.4, 0.9, 1.65]) < 5)
  await ask('transport', { bpm: 96 })
  t.ok(worstMs(onsetsOf(await audio.run(2.5)), [0.5, 1.125, 2.0625]) < 5)
  await ask('layer', { id: 1, settings: { instrument: 'trumpet', transposeSemitones: 7 } })
  t.ok(Math.abs(centsFrom(await audio.run(2.5), 0.65, 220 * 2 ** (7 / 12))) < 15)
  await ask('layer', { id: 1, settings: { chord: 'Bb', transposeSemitones: 0 } })
  t.ok(Math.abs(centsFrom(await audio.run(2.5), 0.65, 233.08)) < 15)
})

t.test('a note that is held over the seam, and through a change to its layer, has no click and no dip', async (t) => {
  const { audio, ask, pedal } = await rig(undefined, { instrument: 'flute', octave: 1 })
  const voice = sing([{ startSeconds: 1, endSeconds: 2.25, pitchHz: 262 }], { seconds: 2.4, noiseDb: -75 })
  await pedal()
  await audio.run(part(voice, 0, 2))
  await pedal()
  await audio.run(part(voice, 2, 2.4))
  const before = await audio.run(1.2)
  await ask('layer', { id: 1, muted: false })
  const after = await audio.run(0.8)
  const heard = { ...before, samples: Float32Array.from([...before.samples, ...after.samples]) }
  const [steadyDb, steadyCorner] = [rmsDb(heard, 0.9, 1.15), sharpestCorner(heard, 0.9, 1.15)]
  t.ok(steadyDb > -40)
  for (const seconds of [1.2, 1.6]) {
    t.ok(sharpestCorner(heard, seconds - 0.03, seconds + 0.05) < 1.5 * steadyCorner)
    t.ok(Math.abs(rmsDb(heard, seconds, seconds + 0.02) - steadyDb) < 2)
  }
})

t.test('mute, clear and undo act on the layers, and leave no note hanging', async (t) => {
  const { stage, audio, ask, lay, looper } = await rig(undefined, { instrument: 'trumpet' })
  await lay(phrase([0.1], 2, 220, 1.8))
  const sounds = async () => rmsDb(await audio.run(2), 1.2, 1.3) > -60
  await audio.run(0.4)
  const heard = [await sounds()]
  for (const step of [
    () => ask('loop', { action: 'mute' }),
    () => ask('layer', { id: 1, muted: false }),
    () => stage.sound.change({ mute: true }),
    () => stage.sound.change({ mute: false }),
    () => ask('panic'),
    () => ask('loop', { action: 'pedal' }),
    () => ask('clear-layer', { id: 1 }),
    async () => (await ask('loop', { action: 'undo' }), ask('transport', { running: true })),
    () => ask('loop', { action: 'undo' }),
  ]) {
    await step()
    heard.push(await sounds())
  }
  t.same(heard, [true, false, true, false, true, false, true, false, true, false])
  t.match([looper(), stage.state().transport], [{ phase: 'empty', canUndo: false }, { bpm: null, running: false }])
})

t.test('cleared layers come back at once, though the beats have been counted afresh', async (t) => {
  const { stage, audio, ask, lay } = await rig({ bpm: 240 })
  await ask('transport', { running: true })
  await audio.run(room(4.1))
  await lay(phrase([0.2], 1))
  await audio.run(0.4)
  stage.looper.clear()
  await ask('transport', { bpm: null })
  await ask('tap')
  await audio.run(0.25)
  await ask('tap')
  stage.looper.undo()
  t.ok(peakOf(stretch(await audio.run(1.5), 0.4, 1.5)) > 0.01)
})

t.test('loops survive the loss of the audio, and go on from the bar line at another sample rate', async (t) => {
  const { audio, lay, pedal, told } = await rig()
  await lay(phrase(RIFF, 2))
  await audio.run(3)
  await pedal()
  audio.lose()
  audio.stream.sampleRateHz = 44100
  await audio.start()
  t.ok(worstMs(onsetsOf(await audio.run(3.9)), laps(RIFF, 2, 2)) < 5)
  t.match(told[0], /being recorded is dropped/)
})

t.test('a bounced pedal, a silent loop and a seventh layer are each refused with their cause', async (t) => {
  const { stage, audio, lay, pedal, looper, told } = await rig()
  await lay(room(0.1))
  await lay(room(1))
  await audio.run(room(0.5))
  t.match(told, [/too short/, /No notes/])
  t.match([looper().phase, stage.state().transport.bpm], ['empty', null])
  for (let layer = 0; layer < 6; layer++) await lay(phrase([0.1 + 0.1 * layer], 1))
  await t.rejects(pedal(), /holds 6 layers/)
  const heard = await audio.run(2)
  t.same(looper().layers.map(({ noteCount }) => noteCount), [1, 1, 1, 1, 1, 1])
  t.ok(rmsDb(heard, 1, 2) > -30 && peakOf(heard.samples) < 1)
})

t.test('a chord that is played on keys is looped', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true })
  await audio.run(0.4)
  stage.looper.pedal()
  await audio.run(0.4)
  await send([0x90, 60, 100], [0x90, 67, 100])
  await audio.run(0.8)
  await send([0x80, 60, 0], [0x80, 67, 0])
  await audio.run(0.8)
  stage.looper.pedal()
  const heard = await audio.run(2)
  t.ok(rmsDb(heard, 0.2, 0.39) < -70 && rmsDb(heard, 0.42, 0.46) > -40)
  for (const hz of [261.63, 392]) t.ok(Math.abs(centsFrom(heard, 0.6, hz, 24)) < 15)
})
