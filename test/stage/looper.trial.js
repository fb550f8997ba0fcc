import t from 'tap'
import { sing } from '#src/voice/demo/singer.js'
import { offlineStage } from '#test/offline-stage.js'
import { onsetsOf, worstMs } from '#test/onsets.js'

t.test('after an hour a loop is where the click and the arithmetic put it', async (t) => {
  // At this rate and tempo a lap is no whole number of samples, hops or blocks.
  const [sampleRateHz, bpm] = [44100, 97.3]
  const { stage, audio } = await offlineStage({ flags: { instrument: 'bass' } }, { stream: { sampleRateHz } })
  const barSeconds = 240 / bpm
  stage.transport.change({ bpm, click: true })
  stage.looper.pedal()
  const note = { startSeconds: 0.1 + barSeconds / 4, endSeconds: 0.3 + barSeconds / 4, pitchHz: 220 }
  await audio.run(sing([note], { seconds: barSeconds, noiseDb: -75, sampleRateHz }))
  stage.looper.pedal()
  await stage.looper.layers.change(1, { grid: '1/4' })
  for (const laps of [2, Math.ceil(3600 / barSeconds)]) {
    const barLine = 0.1 + laps * barSeconds
    while (audio.seconds < barLine - 0.2) await audio.run(Math.min(30, barLine - 0.1 - audio.seconds))
    const from = audio.seconds
    const heard = await audio.run(4 * barSeconds - 0.1)
    const beats = Array.from({ length: 16 }, (_, beat) => barLine - from + (beat * barSeconds) / 4)
    const [clickMs, noteMs] = [
      worstMs(onsetsOf(heard.click), beats),
      worstMs(onsetsOf(heard), beats.filter((_, beat) => beat % 4 === 1)),
    ]
    t.ok(clickMs < 0.1 && noteMs < 5, `lap ${laps}: click ${clickMs.toFixed(2)} ms, notes ${noteMs.toFixed(2)} ms`)
  }
})

t.test('a loop is closed at two minutes, and that is said', async (t) => {
  const { stage, audio, told } = await offlineStage()
  stage.looper.pedal()
  const notes = [0.2, 0.7, 1.2, 1.7].map((at) => ({ startSeconds: at, endSeconds: at + 0.3, pitchHz: 330 }))
  const bar = sing(notes, { seconds: 2, noiseDb: -75 })
  for (let count = 0; count < 60; count++) await audio.run(bar)
  t.equal(onsetsOf(await audio.run(4)).filter((seconds) => seconds > 0.1).length, 8)
  t.match(told, { length: 1, 0: /longest, 120 seconds/ })
  t.match(stage.state().looper, { phase: 'playing', layers: [{ noteCount: 240 }] })
})
