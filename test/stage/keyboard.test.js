import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { readMidiFile } from '#src/formats/midi/read.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { TAKE_FILES } from '#src/stage/recorder/take-writer.js'
import { scratchFolder } from '#test/cli.js'
import { centsFrom, rmsDb } from '#test/listen.js'
import { offlineStage } from '#test/offline-stage.js'
import { onsetsOf } from '#test/onsets.js'
import { repeatedNote } from '#test/play.js'

t.test('keys sound at once at their own pitch, with bend and the sustain pedal, and the voice does not', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true, flags: { instrument: 'bass' } })
  t.ok(rmsDb(await audio.run(repeatedNote(220, 1)), 0, 1) < -100)
  await send([0x90, 45, 100])
  const struck = await audio.run(0.4)
  t.ok(onsetsOf(struck)[0] < 0.008 && Math.abs(centsFrom(struck, 0.2, 220, 16)) < 10)
  await send([0xe0, 127, 127], [0xb0, 64, 127], [0x80, 45, 0], [0xb0, 1, 5])
  const held = await audio.run(0.8)
  t.ok(rmsDb(held, 0.6, 0.8) > -45 && Math.abs(centsFrom(held, 0.6, 123.47)) < 15)
  await send([0xb0, 64, 0])
  t.ok(rmsDb(await audio.run(1), 0.8, 1) < -80)
  t.match(stage.state(), { octave: 0, allowedNotes: 0, silence: null, settings: { morph: 0 } })
})

t.test('a held key is ended by a panic, and by the loss of its port', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true })
  const controller = await stage.connectController()
  for (const end of [() => stage.panic(), () => controller.releaseAll()]) {
    await send([0x90, 69, 100])
    t.ok(rmsDb(await audio.run(0.4), 0.2, 0.4) > -35)
    end()
    t.ok(rmsDb(await audio.run(0.6), 0.4, 0.6) < -80)
  }
})

/** Ends the take, and gives the tracks of what was played in it. */
async function tracksSent(stage) {
  stage.setRecording(false)
  await stage.finished()
  return readMidiFile(readFileSync(join(stage.state().lastTake.folder, TAKE_FILES.sent)), 'take').tracks
}

t.test('the MPE zone that a keyboard set up long ago holds in a loop, in a take and after a lost device', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true }, { takes: takeFolders(scratchFolder()) })
  const control = (channel, ...pairs) => send(...pairs.map((pair) => [0xb0 | channel, ...pair]))
  await control(0, [101, 0], [100, 6], [6, 15])
  // A knob's own parameter is no bend range.
  await control(9, [99, 0], [98, 0], [6, 3])
  await audio.run(3.2)
  /** A on channel 10, bent up by two of MPE's 48 semitones. */
  const play = async () => {
    await send([0xe9, 85, 66], [0x99, 69, 100])
    const heard = await audio.run(0.5)
    await send([0x99, 69, 0])
    return heard
  }
  const isB = (heard) => rmsDb(heard, 0.2, 0.4) > -35 && Math.abs(centsFrom(heard, 0.3, 493.88)) < 15

  stage.setRecording(true)
  stage.looper.pedal()
  t.ok(isB(await play()), 'live')
  await audio.run(0.5)
  stage.looper.pedal()
  t.ok(isB(await audio.run(0.6)), 'looped')
  t.same((await tracksSent(stage)).map(({ isDrums = false }) => isDrums), [false], 'in the take')
  stage.looper.clear()
  audio.lose()
  await audio.start()
  t.ok(isB(await play()), 'after the loss')
})

t.test('a key and a pedal that are down as their port is lost end there, in the loop and the take too', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true }, { takes: takeFolders(scratchFolder()) })
  stage.setRecording(true)
  stage.looper.pedal()
  await audio.run(0.2)
  await send([0xb0, 64, 127], [0x90, 69, 100])
  await audio.run(0.3)
  ;(await stage.connectController()).releaseAll()
  await audio.run(1)
  stage.looper.pedal()
  await audio.run(0.4)
  const tracks = [stage.looper.project().tracks[0], ...(await tracksSent(stage))]
  t.same(tracks.map(({ notes: [note] }) => (note.endSeconds - note.startSeconds).toFixed(1)), ['0.3', '0.3'])
})
