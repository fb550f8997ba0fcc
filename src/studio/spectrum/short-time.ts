import { type RealFft, createFft } from '../../dsp/fft.js'
import { nextPowerOfTwo } from '../../dsp/math.js'

/** The mean square of a Hann window. */
export const HANN_POWER = 3 / 8
const TABLE_STEPS = 1 << 14
/** From a Hann window's centre to its end. Reading the nearest entry errs by under -80 dB. */
const HANN = Float32Array.from({ length: TABLE_STEPS + 1 }, (_, step) =>
  0.5 + 0.5 * Math.cos((Math.PI * step) / TABLE_STEPS))

/** The spectrum around one instant, under a Hann window of any length. Its phases are those at that instant. */
export class ShortTimeSpectrum {
  /** Holds the bins, in `real` and `imag`. It is another one whenever the size changes. */
  fft!: RealFft
  binHz = NaN
  private readonly ffts = new Map<number, RealFft>()
  /** The window from its centre on. */
  private window = new Float32Array(0)
  private reach = 0
  private windowSamples = NaN
  private centre = 0
  private densities = new Float32Array(0)

  constructor(readonly sampleRateHz: number) {}

  /** @param leastSize The FFT has at least this many points. Beyond its ends, `samples` is silent. */
  measure(samples: Float32Array, centre: number, windowSamples: number, leastSize = 0): void {
    this.prepare(windowSamples, nextPowerOfTwo(Math.max(windowSamples + 2, leastSize)))
    this.centre = centre
    const { window, reach } = this, { size, samples: frame } = this.fft
    frame.fill(0)
    for (let n = Math.max(0, -centre), to = Math.min(reach, samples.length - centre); n < to; n++) {
      frame[n] = window[n] * samples[centre + n]
    }
    for (let n = Math.max(1, centre - samples.length + 1), to = Math.min(reach, centre + 1); n < to; n++) {
      frame[size - n] = window[n] * samples[centre - n]
    }
    this.fft.forward()
  }

  /** What turns a bin's squared size into power per hertz. */
  get densityScale(): number {
    return 2 / (HANN_POWER * this.windowSamples * this.sampleRateHz)
  }

  /** The power per hertz in each bin, in an array that the next call overwrites. */
  density(): Float32Array {
    const { real, imag } = this.fft, { densityScale } = this
    if (this.densities.length < real.length) this.densities = new Float32Array(real.length)
    const { densities } = this
    for (let bin = 0; bin < real.length; bin++) {
      densities[bin] = densityScale * (real[bin] * real[bin] + imag[bin] * imag[bin])
    }
    return densities.subarray(0, real.length)
  }

  /**
   * Turns the bins back into sound and adds it, windowed again, where it came from. Divide `sum` by `weights` at the
   * end.
   */
  overlapAdd(sum: Float32Array, weights?: Float32Array): void {
    this.fft.inverse()
    const { window, reach, centre } = this, { size, samples: frame } = this.fft
    const from = Math.max(1 - reach, -centre), to = Math.min(reach, sum.length - centre)
    for (let n = from; n < to; n++) sum[centre + n] += window[Math.abs(n)] * frame[n & (size - 1)]
    if (weights) for (let n = from; n < to; n++) weights[centre + n] += window[Math.abs(n)] ** 2
  }

  private prepare(windowSamples: number, size: number): void {
    this.fft = this.ffts.get(size) ?? createFft(size)
    this.ffts.set(size, this.fft)
    this.binHz = this.sampleRateHz / size
    if (windowSamples === this.windowSamples) return
    this.windowSamples = windowSamples
    this.reach = Math.ceil(windowSamples / 2)
    if (this.window.length < this.reach) this.window = new Float32Array(size / 2)
    const { window, reach } = this, stride = (2 * TABLE_STEPS) / windowSamples
    for (let n = 0; n < reach; n++) window[n] = HANN[(n * stride + 0.5) | 0]
  }
}

/** The mean of a density between two places in bins, counting the part of each end bin that lies inside. */
export function meanBetween(density: Float32Array, fromBin: number, toBin: number): number {
  const from = Math.min(fromBin + 0.5, density.length - 1), to = Math.min(toBin + 0.5, density.length - 1e-3)
  const first = from | 0, last = to | 0
  let sum = (first - from) * density[first] + (to - last) * density[last]
  for (let bin = first; bin < last; bin++) sum += density[bin]
  return Math.max(0, sum / (to - from))
}
