import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { ShortTimeSpectrum } from '#src/studio/spectrum/short-time.js'
import { under } from '#test/takes.js'

const random = new Random(), samples = Float32Array.from({ length: 500 }, () => random.nextSigned())

t.test('it agrees with a plain transform, for any window, and over the ends', async (t) => {
  const spectrum = new ShortTimeSpectrum(8000)
  for (const [centre, length] of [[250, 200], [250, 77.3], [10, 101], [495, 126], [-300, 100], [900, 100]]) {
    spectrum.measure(samples, centre, length)
    const { real, imag, size } = spectrum.fft, density = spectrum.density()
    const plain = (wave, bin) => samples.reduce((sum, sample, n) => {
      const weight = Math.abs(n - centre) < length / 2 ? Math.cos((Math.PI * (n - centre)) / length) ** 2 : 0
      return sum + sample * weight * wave((-2 * Math.PI * bin * (n - centre)) / size)
    }, 0)
    const gaps = real.map((_, bin) => Math.hypot(real[bin] - plain(Math.cos, bin), imag[bin] - plain(Math.sin, bin)))
    under(t, Math.max(...gaps), 1e-4, `a window of ${length} at ${centre}`)
    t.ok(density.every((power, bin) =>
      Math.abs(power - spectrum.densityScale * (real[bin] ** 2 + imag[bin] ** 2)) < 1e-9))
  }
})

t.test("a sine's power is half its square", async (t) => {
  const spectrum = new ShortTimeSpectrum(8000)
  spectrum.measure(samples.map((_, n) => 0.5 * Math.sin(n)), 250, 333)
  spectrum.density()
  under(t, Math.abs(spectrum.power - 0.125), 1e-4, 'gap')
})
