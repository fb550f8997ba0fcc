import { join } from 'node:path'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { TAKE_FILES } from '#src/stage/recorder/take-writer.js'
import { scratchFolder } from '#test/cli.js'
import { peakOf, stretch } from '#test/listen.js'
import { offlineStage } from '#test/offline-stage.js'
import { onsetsOf, worstMs } from '#test/onsets.js'

t.test('pads on channel 10 sound, and are looped', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true })
  await audio.run(0.5)
  stage.looper.pedal()
  await audio.run(0.6)
  await send([0x99, 38, 100], [0x89, 38, 0])
  t.equal(onsetsOf(await audio.run(1.8)).length, 1)
  stage.looper.pedal()
  t.ok(worstMs(onsetsOf(await audio.run(2)), [0.6]) < 5)
})

/** A stage whose one layer is a crash, 0.6 s into a lap that has just begun. */
async function crashLoop(host) {
  const rigged = await offlineStage({ playsKeys: true }, host)
  const { stage, audio, send } = rigged
  stage.looper.pedal()
  await audio.run(0.6)
  await send([0x99, 49, 127], [0x89, 49, 0])
  await audio.run(0.4)
  stage.endLiveNotes()
  await audio.run(1)
  stage.looper.pedal()
  return rigged
}

t.test("a layer's cymbal stops when the layer is muted or cleared", async (t) => {
  for (const end of [(looper) => looper.muteNewest(), (looper) => looper.clear()]) {
    const { stage, audio } = await crashLoop()
    t.ok(peakOf((await audio.run(0.7)).samples) > 0.1)
    await end(stage.looper)
    t.equal(peakOf(stretch(await audio.run(0.3), 0.1, 0.3)), 0)
  }
})

t.test("a take's loops hold the whole of their first hit", async (t) => {
  const { stage, audio } = await crashLoop({ takes: takeFolders(scratchFolder()) })
  // The new tempo puts the hit in the middle of a block.
  stage.transport.change({ bpm: 119 })
  stage.setRecording(true)
  const heard = await audio.run(1)
  stage.setRecording(false)
  await stage.finished()
  const kept = await readMono(join(stage.state().lastTake.folder, TAKE_FILES.loopsAudio))
  const opening = ({ samples }) => samples.subarray(samples.findIndex((x) => Math.abs(x) > 0.001)).subarray(0, 64)
  const expected = opening(heard)
  t.ok(peakOf(expected) > 0.01 && peakOf(opening(kept).map((sample, n) => sample - expected[n])) < 1e-5)
})

t.test('nothing is heard of a loop that is closed under mute', async (t) => {
  const { stage, audio, send } = await offlineStage({ playsKeys: true })
  await stage.sound.change({ mute: true })
  await audio.run(0.2)
  stage.looper.pedal()
  await send([0x99, 38, 127], [0x89, 38, 0])
  await audio.run(1)
  stage.looper.pedal()
  t.equal(peakOf((await audio.run(0.5)).samples), 0)
  await stage.sound.change({ mute: false })
  t.ok(peakOf((await audio.run(1)).samples) > 0.1)
})
