import { type RealFft, createFft } from '../../dsp/fft.js'

/** Windows as sums of cosines. */
export const HANN = [0.5, 0.5]
/** Its side lobes are 92 dB down, and its main lobe reaches four bins to each side. */
export const BLACKMAN_HARRIS = [0.35875, 0.48829, 0.14128, 0.01168]

const ffts = new Map<number, RealFft>()

/** Spectra of one window. Phases are those at the window's centre. */
export class Spectrum {
  /** Times a bin's magnitude, the amplitude of a sinusoid on that bin. */
  readonly amplitudeScale: number
  /** Times a bin's power and over the sample rate, the power per hertz of a noise. */
  readonly densityScale: number
  /** The window from its centre outward. */
  private readonly half: Float32Array
  private readonly fft: RealFft

  /** All spectra of one `size` share their buffers, so read each before taking the next. */
  constructor(
    shape: number[],
    length: number,
    readonly size: number,
  ) {
    this.fft = ffts.get(size) ?? createFft(size)
    ffts.set(size, this.fft)
    this.half = new Float32Array(length / 2)
    for (let n = 0; n < this.half.length; n++) {
      for (let term = 0; term < shape.length; term++) {
        this.half[n] += shape[term] * Math.cos((2 * Math.PI * term * n) / length)
      }
    }
    this.amplitudeScale = 2 / (shape[0] * length)
    this.densityScale = 2 / (2 * this.half.reduce((sum, weight) => sum + weight * weight, 0) - 1)
  }

  /** Whatever lies outside `samples` counts as silence. */
  take(samples: Float32Array, centre: number): void {
    const { half, size } = this
    const frame = this.fft.samples.fill(0)
    const after = Math.min(half.length, samples.length - centre)
    const before = Math.min(half.length, centre + 1)
    for (let n = Math.max(0, -centre); n < after; n++) frame[n] = half[n] * samples[centre + n]
    for (let n = Math.max(1, centre - samples.length + 1); n < before; n++) {
      frame[size - n] = half[n] * samples[centre - n]
    }
    this.fft.forward()
  }

  power(bin: number): number {
    return this.fft.real[bin] ** 2 + this.fft.imag[bin] ** 2
  }

  phaseTurns(bin: number): number {
    return Math.atan2(this.fft.imag[bin], this.fft.real[bin]) / (2 * Math.PI)
  }
}
