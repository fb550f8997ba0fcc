import { SMALLEST_SIMD_SIZE, type RealFft } from './fft.js'
import { nextPowerOfTwo } from './math.js'
import { copyPadded } from './sound.js'
import { HANN, type WindowShape, WindowedFft, reachOf } from './windowed-fft.js'

/** All that one size of transform needs. */
class Workspace extends WindowedFft {
  readonly densities: Float32Array
  /** Another spectrum's bins, where the kernel can reach them. */
  readonly real: Float32Array
  readonly imag: Float32Array

  constructor(size: number) {
    super(size, 4 * 2 * size)
    ;[this.densities, this.real, this.imag] = [0, 1, 2].map(() => this.kernel.floats(size / 2 + 1))
  }
}

/** The spectrum of a recording around one instant, under a window of any length. Phases are those at that instant. */
export class ShortTimeSpectrum {
  /** The frame's mean square, as the last call of `density` found it. */
  power = 0
  private readonly workspaces = new Map<number, Workspace>()
  private workspace!: Workspace
  private windowSamples = NaN

  /** With no rate, frequencies are in cycles a sample. */
  constructor(readonly sampleRateHz = 1, private readonly shape: WindowShape = HANN) {}

  /** Holds the bins, in `real` and `imag`. It is another one whenever the size changes. */
  get fft(): RealFft {
    return this.workspace.fft
  }

  get binHz(): number {
    return this.sampleRateHz / this.fft.size
  }

  /** What turns a bin's size into the amplitude of a sinusoid on that bin. */
  get amplitudeScale(): number {
    return 2 / (this.shape.gain * this.windowSamples)
  }

  /** What turns a bin's squared size into power per hertz. */
  get densityScale(): number {
    return 2 / (this.shape.power * this.windowSamples * this.sampleRateHz)
  }

  /** @param leastSize The FFT has at least this many points. Beyond its ends, `samples` is silent. */
  measure(samples: Float32Array, centre: number, windowSamples: number, leastSize = 0): void {
    const size = nextPowerOfTwo(Math.max(windowSamples, leastSize, SMALLEST_SIMD_SIZE))
    if (!this.workspaces.has(size)) this.workspaces.set(size, new Workspace(size))
    this.workspace = this.workspaces.get(size)!
    this.windowSamples = windowSamples
    // The kernel reads whole vectors, and an old NaN there would outlive a weight of 0.
    const reach = Math.min(size / 2, reachOf(windowSamples) + 3)
    copyPadded(samples, centre - reach, this.workspace.frame, size / 2 - reach, 2 * reach + 1)
    this.workspace.transform(windowSamples, this.shape)
  }

  squaredSize(bin: number): number {
    const { real, imag } = this.fft
    return real[bin] * real[bin] + imag[bin] * imag[bin]
  }

  phaseTurns(bin: number): number {
    return Math.atan2(this.fft.imag[bin], this.fft.real[bin]) / (2 * Math.PI)
  }

  /**
   * The power per hertz in each bin, in an array that the next call overwrites.
   * @param channels Spectra measured alike, whose mean is wanted instead.
   */
  density(channels: readonly ShortTimeSpectrum[] = [this]): Float32Array {
    const { workspace } = this, { kernel, densities } = workspace, scale = this.densityScale / channels.length
    densities.fill(0)
    this.power = 0
    for (const { fft } of channels) {
      const { real, imag } = fft === workspace.fft ? fft : workspace
      if (fft !== workspace.fft) {
        real.set(fft.real)
        imag.set(fft.imag)
      }
      const sum = kernel.addPower(real.byteOffset, imag.byteOffset, real.length, scale, densities.byteOffset)
      this.power += sum * this.binHz
    }
    return densities
  }

  /**
   * Turns the bins back into sound, and adds it under the window around `centre`, where all of it must fit. Divide
   * `sum` by `squares` after the last frame.
   */
  overlapAdd(centre: number, sum: Float32Array, squares?: Float32Array): void {
    const { fft, weights } = this.workspace, { samples, size } = fft, reach = reachOf(this.windowSamples)
    fft.inverse()
    for (let n = -reach; n <= reach; n++) sum[centre + n] += weights[Math.abs(n)] * samples[n & (size - 1)]
    if (squares) for (let n = -reach; n <= reach; n++) squares[centre + n] += weights[Math.abs(n)] ** 2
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
