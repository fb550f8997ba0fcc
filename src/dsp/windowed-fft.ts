// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { ShortTimeKernel } from '../wasm/generated/short-time.js'
import type { Int } from '../wasm/int.js'
import { SimdFft, fftBytes } from './fft.js'

/** A window that is a sum of cosines, whose weights add up to 1. */
export class WindowShape {
  /** The window's mean, and the mean of its square. */
  readonly gain: number
  readonly power: number

  constructor(readonly a0: number, readonly a1: number, readonly a2: number, readonly a3: number) {
    this.gain = a0
    this.power = a0 * a0 + (a1 * a1 + a2 * a2 + a3 * a3) / 2
  }
}

export const HANN = new WindowShape(0.5, 0.5, 0, 0)
/** Its side lobes are 92 dB down, and its main lobe reaches four bins to each side. */
export const BLACKMAN_HARRIS = new WindowShape(0.35875, 0.48829, 0.14128, 0.01168)

/** How many samples on each side of its centre a window covers. Its length need not be whole. */
export function reachOf(windowSamples: number): Int {
  return (Math.ceil(windowSamples / 2) | 0) - 1
}

/** The spectrum of a frame under a window of any length up to the FFT's size. Phases are those at the centre. */
export class WindowedFft {
  readonly fft: SimdFft
  readonly kernel: ShortTimeKernel
  /** The input, centred on `size / 2`. Only what the window covers need be filled in. */
  readonly frame: Float32Array
  /** The last window's weights, from its centre outward. */
  readonly weights: Float32Array
  private windowSamples = 0
  private shape: WindowShape = HANN

  /** @param spareBytes Room in `kernel` for the caller's own arrays. */
  constructor(readonly size: Int, spareBytes: Int = 0) {
    const kernel = new ShortTimeKernel(fftBytes(size) + 4 * 2 * size + spareBytes)
    this.kernel = kernel
    this.fft = new SimdFft(size, kernel)
    this.frame = kernel.floats(size + 1)
    this.weights = kernel.floats((size >> 1) + 4)
  }

  /** Leaves the bins in `fft`. */
  transform(windowSamples: number, shape: WindowShape): void {
    const { fft, kernel, frame, weights, size } = this, reach = reachOf(windowSamples)
    if (windowSamples !== this.windowSamples || shape !== this.shape) {
      // Each cosine is a polynomial in the first, and so in a Hann window.
      const { a0, a1, a2, a3 } = shape
      const b = 2 * a1 - 8 * a2 + 18 * a3, c = 8 * a2 - 48 * a3
      kernel.drawWindow(weights.byteOffset, reach, windowSamples, a0 - a1 + a2 - a3, b, c, 32 * a3)
      this.windowSamples = windowSamples
      this.shape = shape
    }
    fft.samples.fill(0, reach + 1, size - reach)
    kernel.wrapWindowed(frame.byteOffset + 2 * size, weights.byteOffset, reach, fft.samples.byteOffset, size)
    fft.forward()
  }
}
