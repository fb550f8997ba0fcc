import { type RealFft, createFft } from '../../dsp/fft.js'
import { nextPowerOfTwo } from '../../dsp/math.js'
import { ShortTimeKernel } from '../../wasm/generated/short-time.js'

/** The mean square of a Hann window. */
export const HANN_POWER = 3 / 8

/** All that one size of transform needs. */
class Workspace {
  readonly fft: RealFft
  readonly kernel: ShortTimeKernel
  readonly window: Float32Array
  readonly frame: Float32Array
  readonly real: Float32Array
  readonly imag: Float32Array
  readonly densities: Float32Array

  constructor(size: number) {
    const kernel = new ShortTimeKernel(4 * 4 * size)
    this.fft = createFft(size)
    this.kernel = kernel
    this.window = kernel.floats(size)
    this.frame = kernel.floats(size)
    this.real = kernel.floats(size / 2 + 1)
    this.imag = kernel.floats(size / 2 + 1)
    this.densities = kernel.floats(size / 2 + 1)
  }
}

/** The spectrum around one instant, under a Hann window of any length. Its phases are those at that instant. */
export class ShortTimeSpectrum {
  /** The frame's mean square, as the last call of `density` found it. */
  power = 0
  private readonly workspaces = new Map<number, Workspace>()
  private workspace!: Workspace
  private windowSamples = NaN
  /** The window covers this many samples on each side of its centre. */
  private reach = 0
  private centre = 0

  constructor(readonly sampleRateHz: number) {}

  /** Holds the bins, in `real` and `imag`. It is another one whenever the size changes. */
  get fft(): RealFft {
    return this.workspace.fft
  }

  get binHz(): number {
    return this.sampleRateHz / this.fft.size
  }

  /** What turns a bin's squared size into power per hertz. */
  get densityScale(): number {
    return 2 / (HANN_POWER * this.windowSamples * this.sampleRateHz)
  }

  /** @param leastSize The FFT has at least this many points. Beyond its ends, `samples` is silent. */
  measure(samples: Float32Array, centre: number, windowSamples: number, leastSize = 0): void {
    const size = nextPowerOfTwo(Math.max(windowSamples + 2, leastSize)), reach = Math.floor(windowSamples / 2)
    this.workspace = this.workspaces.get(size) ?? new Workspace(size)
    this.workspaces.set(size, this.workspace)
    this.windowSamples = windowSamples
    this.reach = reach
    this.centre = centre

    const { fft, kernel, window, frame } = this.workspace, first = centre - reach, count = 2 * reach + 1
    frame.fill(0)
    if (first + count > 0) frame.set(samples.subarray(Math.max(0, first), first + count), Math.max(0, -first))
    kernel.hann(window.byteOffset, count, reach, windowSamples)
    kernel.multiply(frame.byteOffset, window.byteOffset, count)
    fft.samples.set(frame.subarray(reach))
    fft.samples.set(frame.subarray(0, reach), size - reach)
    fft.forward()
  }

  /**
   * The power per hertz in each bin, in an array that the next call overwrites.
   * @param channels Spectra measured alike, whose mean is wanted instead.
   */
  density(channels: readonly ShortTimeSpectrum[] = [this]): Float32Array {
    const { kernel, real, imag, densities } = this.workspace, scale = this.densityScale / channels.length
    densities.fill(0)
    this.power = 0
    for (const { fft } of channels) {
      real.set(fft.real)
      imag.set(fft.imag)
      const sum = kernel.addPower(real.byteOffset, imag.byteOffset, real.length, scale, densities.byteOffset)
      this.power += sum * this.binHz
    }
    return densities
  }

  /** Turns the bins back into sound, and adds it under the window. Divide `sum` by `weights` after the last frame. */
  overlapAdd(sum: Float32Array, weights?: Float32Array): void {
    const { fft, window } = this.workspace, { samples, size } = fft, { reach, centre } = this
    fft.inverse()
    const from = Math.max(-reach, -centre), to = Math.min(reach + 1, sum.length - centre)
    for (let n = from; n < to; n++) sum[centre + n] += window[reach + n] * samples[n & (size - 1)]
    if (weights) for (let n = from; n < to; n++) weights[centre + n] += window[reach + n] * window[reach + n]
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
