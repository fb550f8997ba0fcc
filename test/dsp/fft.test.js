import t from 'tap'
import { PlainFft, createFft } from '#src/dsp/fft.js'
import { Random } from '#src/dsp/random.js'

const largestGap = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0)

for (const size of [16, 32, 64, 128, 256, 512, 2048, 16384]) {
  t.test(`size ${size} agrees with the portable FFT, and inverts`, async (t) => {
    const random = new Random(size), signal = Float32Array.from({ length: size }, () => random.nextSigned())
    const [fast, plain] = [createFft(size), new PlainFft(size)]
    for (const fft of [fast, plain]) {
      fft.samples.set(signal)
      fft.forward()
    }
    t.ok(Math.max(largestGap(fast.real, plain.real), largestGap(fast.imag, plain.imag)) < 2e-6 * Math.sqrt(size))
    fast.samples.fill(0)
    fast.inverse()
    t.ok(largestGap(fast.samples, signal) < 2e-6)
  })
}

t.test('a cosine lands in its bin', async (t) => {
  const fft = createFft(64)
  fft.samples.set(fft.samples.map((_, n) => Math.cos((2 * Math.PI * 5 * n) / 64)))
  fft.forward()
  t.ok(largestGap(fft.real, fft.real.map((_, bin) => (bin === 5 ? 32 : 0))) < 1e-4)
})
