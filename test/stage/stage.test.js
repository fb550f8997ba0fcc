import { isAbsolute, relative } from 'node:path'
import t from 'tap'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { sing } from '#src/voice/demo/singer.js'
import { scratchFolder } from '#test/cli.js'
import { offlineStage } from '#test/offline-stage.js'
import { repeatedNote, secondsInTune } from '#test/play.js'

const oneNote = repeatedNote(220, 1)
const causeOn = (stage) => stage.state().silence?.cause

t.test('with no shared memory, the voice is played in tune, through a change of instrument and a loss', async (t) => {
  const { stage, audio, told } = await offlineStage()
  t.ok(secondsInTune(await audio.run(oneNote), 220) > 0.6)
  t.ok(audio.sent.some(({ bytes: [status, key] }) => status === 0x90 && key === 57))
  await stage.sound.change({ instrument: 'flute', octave: 1 })
  t.ok(secondsInTune((await audio.run(oneNote)).right, 440) > 0.6)
  audio.lose()
  t.equal(causeOn(stage), 'noAudio')
  await audio.start()
  t.ok(secondsInTune(await audio.run(oneNote), 440) > 0.6)
  await stage.stop()
  await stage.start()
  t.ok(secondsInTune(await audio.run(oneNote), 440) > 0.6)
  t.match(told, { length: 2, 0: /^Lost the audio/, 1: 'The audio is back.' })
})

t.test('each silence is explained while it lasts', async (t) => {
  const { stage, audio } = await offlineStage()
  await audio.run(oneNote)
  t.equal(causeOn(stage), undefined)
  for (const [cause, on, off] of [
    ['mute', { mute: true }, { mute: false }],
    ['bypass', { bypass: true }, { bypass: false }],
    ['volume', { volumeDb: -60 }, { volumeDb: 0 }],
    ['gate', { gateDb: -3 }, { gateDb: -50 }],
  ]) {
    await stage.sound.change(on)
    await audio.run(repeatedNote(220, 2))
    t.equal(causeOn(stage), cause)
    await stage.sound.change(off)
    await audio.run(oneNote)
    t.equal(causeOn(stage), undefined)
  }
  stage.panic()
  await audio.run(0.5)
  t.equal(causeOn(stage), 'panic')
  await audio.run(oneNote)
  t.equal(causeOn(stage), undefined)
  t.equal(causeOn((await offlineStage({}, { stream: { outputName: null } })).stage), 'noOutput')
})

t.test("a gate that holds back only the room's noise is not blamed", async (t) => {
  const { stage, audio } = await offlineStage({ flags: { gateDb: -35 } })
  await audio.run(sing([], { seconds: 15, noiseDb: -48 }))
  t.equal(causeOn(stage), undefined)
})

t.test('a microphone that has never been heard is reported once, with no command in the words', async (t) => {
  const { stage, audio, told } = await offlineStage()
  await audio.run(6)
  t.match(told, { length: 1, 0: /"microphone": it is muted[^"]*$/ })
  t.equal(causeOn(stage), 'noInput')
})

t.test("the state gives what Auto has come to, and keeps the last take's absolute path", async (t) => {
  const takes = takeFolders(relative('.', scratchFolder()))
  const { stage, audio } = await offlineStage({ flags: { instrument: 'bass', growl: 0.5 } }, { takes })
  stage.setRecording(true)
  await audio.run(oneNote)
  await stage.stop()
  await stage.finished()
  const { automatic, lastTake } = stage.state()
  t.match(automatic, { octave: -1, breath: stage.sound.instrument.drive.breath, growl: undefined })
  t.ok(isAbsolute(lastTake.folder) && Math.abs(lastTake.seconds - 1) < 0.03)
})
