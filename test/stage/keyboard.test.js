import t from 'tap'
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
