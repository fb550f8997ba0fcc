import t from 'tap'
import { Band } from '#src/voice/band.js'
import { Correlogram } from '#src/voice/pitch/correlogram.js'
import { largest, near, noiseSource, under } from '#test/hearing.js'

const SHAPE = {
  hopSamples: 48,
  historySamples: 256,
  topHz: 9200,
  filterSeconds: 0.002,
  highPassHz: 0,
  lowPassHz: Infinity,
}
/** Enough for each history to have just been moved back. */
const HOPS = 34
const meanSquare = (values) => values.reduce((sum, x) => sum + x * x, 0) / values.length
const differences = (values) => values.slice(1).map((x, n) => x - values[n])

function bandOf(rateHz, hopSamples, signal) {
  const band = new Band(rateHz, hopSamples, SHAPE)
  for (let hop = 0; hop < HOPS; hop++)
    band.process(Float32Array.from({ length: hopSamples }, (_, n) => signal((hop * hopSamples + n) / rateHz)))
  return band
}

function latestOf(band) {
  const latest = new Float32Array(SHAPE.historySamples)
  band.copyLatest(latest, 0, latest.length)
  return latest
}

t.test('a band is the input at its own rate, half a filter late', async (t) => {
  const signal = (seconds) => Math.sin(2 * Math.PI * 1234 * seconds)
  for (const [rateHz, hopSamples] of [
    [8000, 21],
    [44100, 118],
    [48000, 128],
    [88200, 235],
    [192000, 512],
  ]) {
    const band = bandOf(rateHz, hopSamples, signal)
    const lastSeconds = (HOPS * hopSamples - 1) / rateHz - SHAPE.filterSeconds / 2
    under(
      t,
      largest(Array.from(latestOf(band), (x, n) => Math.abs(x - signal(lastSeconds - (255 - n) / band.rateHz)))),
      0.002,
      `error at ${rateHz} Hz`,
    )
  }
})

t.test('a band lets nothing fold down into it', async (t) => {
  under(
    t,
    10 * Math.log10(meanSquare(latestOf(bandOf(48000, 128, (seconds) => Math.sin(2 * Math.PI * 13000 * seconds))))),
    -60,
    'dB',
  )
})

t.test('the powers are the plain mean squares', async (t) => {
  const band = bandOf(48000, 128, noiseSource(-10)),
    samples = Array.from(latestOf(band))
  for (const count of [1, 48, 101, 250]) {
    band.measure(count)
    for (const [order, values] of [samples, differences(samples)].entries()) {
      near(t, band.powers[order] / meanSquare(values.slice(-count)), 1, 1e-4, `order ${order} over ${count}`)
    }
  }
})

t.test('the correlogram is the plain normalised correlation, and lists its peaks', async (t) => {
  const noise = noiseSource(-20, 0.5),
    samples = Float32Array.from({ length: 32 * HOPS }, (_, n) => noise() + 0.2 * Math.sin(n / 7))
  const correlogram = new Correlogram(12000)
  for (let end = 32; end <= samples.length; end += 32) correlogram.process(samples, end)
  correlogram.settleAround(100, 20)
  const plain = (lag, windowHops) => {
    let cross = 0,
      late = 0,
      early = 0
    for (let age = 0; age < 32 * Math.ceil(windowHops); age++) {
      const weight = Math.min(1, windowHops - Math.floor(age / 32)),
        x = samples.at(-1 - age),
        y = samples.at(-1 - age - lag)
      cross += weight * x * y
      late += weight * x * x
      early += weight * y * y
    }
    return (cross / Math.sqrt(late * early)) * (late > early ? 1 : (4 * late * early) / (late + early) ** 2)
  }
  const { prompt, settled, promptWindows, settledWindows, peakLags, peakCount, shortestLag, longestLag } = correlogram
  const lags = Array.from(prompt, (_, lag) => lag)
  under(t, largest(lags.map((lag) => Math.abs(prompt[lag] - plain(lag, promptWindows[lag])))), 1e-5, 'prompt error')
  under(
    t,
    largest(lags.slice(79, 122).map((lag) => Math.abs(settled[lag] - plain(lag, settledWindows[lag])))),
    1e-5,
    'settled error',
  )
  const peaks = lags
    .slice(shortestLag, longestLag + 1)
    .filter((lag) => prompt[lag] > Math.max(0.3, prompt[lag - 1]) && prompt[lag] >= prompt[lag + 1])
  t.ok(peaks.length >= 4)
  t.same(Array.from(peakLags.subarray(0, peakCount)), peaks)
})
