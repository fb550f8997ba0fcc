import t from 'tap'
import { Resampler, resample } from '#src/dsp/resample.js'

const tone = (hz, sampleRateHz, length = sampleRateHz / 4) => ({
  samples: Float32Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * hz * n) / sampleRateHz)),
  sampleRateHz,
})

/** Against a full-scale sine, away from the ends. */
function errorDb(samples, truth) {
  const middle = samples.subarray(500, -500)
  return 10 * Math.log10(
    (2 * middle.reduce((sum, x, n) => sum + (x - (truth?.[n + 500] ?? 0)) ** 2, 0)) / middle.length,
  )
}

for (const [from, to] of [[44100, 48000], [48000, 44100], [8000, 48000], [192000, 16000], [22050, 32001]]) {
  t.test(`${from} to ${to} Hz keeps the pass band in time and level, and does not alias`, async (t) => {
    const nyquistHz = Math.min(from, to) / 2
    for (const hz of [100, 0.5 * nyquistHz, 0.9 * nyquistHz]) {
      const input = tone(hz, from)
      const { samples } = resample(input, to)
      t.equal(samples.length, Math.round((input.samples.length * to) / from))
      t.ok(errorDb(samples, tone(hz, to, samples.length).samples) < -95, `${hz} Hz`)
    }
    if (to < from) t.ok(errorDb(resample(tone(1.01 * nyquistHz, from), to).samples) < -95)
  })
}

t.test('the rough quality is good to 58 dB', async (t) => {
  t.ok(errorDb(resample(tone(6400, 44100), 16000, 'rough').samples, tone(6400, 16000).samples) < -58)
  t.ok(errorDb(resample(tone(8400, 44100), 16000, 'rough').samples) < -58)
})

t.test('a stream gives the same samples however it is cut', async (t) => {
  const input = tone(997, 44100)
  for (const [to, size] of [[48000, 1], [48000, 5000], [8000, 7]]) {
    const resampler = new Resampler(44100, to), parts = []
    for (let at = 0; at < input.samples.length; at += size) {
      parts.push(...resampler.process(input.samples.subarray(at, at + size)))
    }
    t.ok(
      Buffer.from(
        Float32Array.from([...parts, ...resampler.finish()]).buffer,
      ).equals(Buffer.from(resample(input, to).samples.buffer)),
    )
  }
})
