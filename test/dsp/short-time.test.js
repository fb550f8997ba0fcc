import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { ShortTimeSpectrum } from '#src/dsp/short-time.js'
import { BLACKMAN_HARRIS } from '#src/dsp/windowed-fft.js'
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

t.test("a Blackman-Harris window reads a sine's amplitude, and nothing of it five bins away", async (t) => {
  const spectrum = new ShortTimeSpectrum(1, BLACKMAN_HARRIS)
  const levelDb = (bin) => 10 * Math.log10(spectrum.squaredSize(bin) * spectrum.amplitudeScale ** 2)
  const sineAt = (bin) => samples.map((_, n) => 0.1 * Math.cos((2 * Math.PI * bin * (n - 250)) / 256 + Math.PI / 2))
  spectrum.measure(sineAt(40), 250, 256)
  under(t, Math.abs(levelDb(40) + 20), 0.01, 'dB')
  under(t, Math.abs(spectrum.phaseTurns(40) - 0.25), 1e-4, 'turns')
  spectrum.measure(sineAt(40.5), 250, 256)
  under(t, Math.max(...[35, 46, 47, 60].map(levelDb)) + 20, -91, 'dB')
})
