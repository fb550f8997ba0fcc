import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { AudioThread } from '#src/stage/audio/audio-thread.js'
import { BLOCK_SAMPLES } from '#src/stage/audio/records.js'
import { ReportLog } from '#src/stage/audio/report-log.js'
import { makeProbe, measureRoundTrip } from '#src/stage/calibration/round-trip.js'

const sampleRateHz = 44100
const probe = makeProbe(sampleRateHz)

/** A small speaker in a noisy room: inverted, dull, with an echo, under hiss and loud hum. */
function heard(delaySamples, gain) {
  const random = new Random(7)
  let dull = 0
  const samples = probe.map((_, n) => {
    dull += 0.4 * ((probe[n - delaySamples] ?? 0) + 0.5 * (probe[n - delaySamples - 300] ?? 0) - dull)
    return -gain * dull + 0.003 * random.nextSigned() + 0.05 * Math.sin((2 * Math.PI * 50 * n) / sampleRateHz)
  })
  return { samples, sampleRateHz }
}

t.test("the round trip is found to a sample, from an interface's to a Bluetooth headset's", async (t) => {
  for (const delaySamples of [200, 1500, 22000]) {
    const { shortestMs, longestMs } = measureRoundTrip(heard(delaySamples, 0.1))
    for (const ms of [shortestMs, longestMs]) t.ok(Math.abs((ms * sampleRateHz) / 1000 - delaySamples) <= 1, `${ms} ms`)
  }
})

t.test('noise or silence gives no figure', async (t) => {
  t.equal(measureRoundTrip(heard(200, 0)), undefined)
  t.equal(measureRoundTrip({ samples: new Float32Array(probe.length), sampleRateHz }), undefined)
})

t.test('a probe whose order comes late keeps its place', async (t) => {
  const thread = new AudioThread(sampleRateHz, { ...new ReportLog(), nowMs: () => 0 })
  const [left, right, click] = Array.from({ length: 3 }, () => new Float32Array(BLOCK_SAMPLES))
  const playBlock = () => thread.process([], [[left, right], [click]])
  for (let block = 0; block < 8; block++) playBlock()
  thread.obey({ kind: 'probe', signal: Float32Array.from({ length: 2048 }, (_, n) => n / 2048) })
  playBlock()
  t.equal(left[0], 0.5)
})
