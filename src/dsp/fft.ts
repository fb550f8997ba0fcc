// @core Compiled to WebAssembly, under the rules in docs/core.md.
import PortableFft from 'fft.js'
import { FftKernel } from '../wasm/generated/fft.js'
import type { Int } from '../wasm/int.js'
import type { Kernel } from '../wasm/kernel.js'

/** A real FFT of one power-of-two size, which owns its buffers and allocates nothing once made. */
export interface RealFft {
  readonly size: Int
  readonly samples: Float32Array
  /** Bins 0 to `size / 2`, as is `imag`. */
  readonly real: Float32Array
  readonly imag: Float32Array
  /** From `samples` to `real` and `imag`, unscaled. */
  forward(): void
  /** From `real` and `imag` to `samples`, scaled to undo `forward`. */
  inverse(): void
}

/** The kernel's first pass takes four butterflies of four complex points at once. */
export const SMALLEST_SIMD_SIZE = 32

export function createFft(size: number): RealFft {
  if (!Number.isInteger(Math.log2(size))) throw new RangeError(`An FFT's size must be a power of two, not ${size}`)
  return size >= SMALLEST_SIMD_SIZE ? new SimdFft(size) : new PlainFft(size)
}

/** The memory that a `SimdFft` takes from its host. */
export function fftBytes(size: Int): Int {
  return 4 * 6 * size
}

/** Its size is a power of two, and at least `SMALLEST_SIMD_SIZE`. */
export class SimdFft implements RealFft {
  readonly samples: Float32Array
  readonly real: Float32Array
  readonly imag: Float32Array
  private readonly kernel: FftKernel
  private readonly work: Float32Array
  private readonly twiddles: Float32Array
  private readonly turns: Float32Array
  /** Where the six arrays lie, since V8 makes a slow call of each `byteOffset`. */
  private readonly at = new Int32Array(6)

  /** @param host A kernel whose memory holds the buffers, so that its functions can work on them. */
  constructor(readonly size: Int, host: Kernel | null = null) {
    const kernel = host === null ? new FftKernel(fftBytes(size)) : FftKernel.beside(host)
    const half = size >> 1, quarter = size >> 2
    this.kernel = kernel
    this.samples = kernel.floats(size)
    this.real = kernel.floats(half + 1)
    this.imag = kernel.floats(half + 1)
    this.work = kernel.floats(2 * size)
    this.twiddles = kernel.floats(3 * quarter)
    this.turns = kernel.floats(half)
    fillTurns(this.twiddles, 3, 2 / size)
    fillTurns(this.turns, 1, 1 / size)
    const arrays = [this.samples, this.real, this.imag, this.work, this.twiddles, this.turns]
    for (let n = 0; n < arrays.length; n++) this.at[n] = arrays[n].byteOffset
  }

  forward(): void {
    const { at } = this
    this.kernel.forward(at[0], at[1], at[2], at[3], at[4], at[5], this.size)
  }

  inverse(): void {
    const { at } = this
    this.kernel.inverse(at[0], at[1], at[2], at[3], at[4], at[5], this.size)
  }
}

/** For every four steps, and for so many multiples of their angles: four cosines, and then four negated sines. */
function fillTurns(table: Float32Array, multiples: Int, turnsPerStep: number): void {
  for (let at = 0, first = 0; at < table.length; first += 4) {
    for (let multiple = 1; multiple <= multiples; multiple++, at += 8) {
      for (let lane = 0; lane < 4; lane++) {
        const angle = 2 * Math.PI * turnsPerStep * multiple * (first + lane)
        table[at + lane] = Math.cos(angle)
        table[at + 4 + lane] = -Math.sin(angle)
      }
    }
  }
}

/** The portable FFT, and the reference for the SIMD one. */
export class PlainFft implements RealFft {
  readonly samples: Float32Array
  readonly real: Float32Array
  readonly imag: Float32Array
  private readonly fft: PortableFft
  private readonly spectrum: Float64Array
  private readonly signal: Float64Array

  constructor(readonly size: number) {
    this.fft = new PortableFft(size)
    this.samples = new Float32Array(size)
    this.real = new Float32Array(size / 2 + 1)
    this.imag = new Float32Array(size / 2 + 1)
    this.spectrum = new Float64Array(2 * size)
    this.signal = new Float64Array(2 * size)
  }

  forward(): void {
    this.fft.realTransform(this.spectrum, this.samples)
    for (let bin = 0; bin < this.real.length; bin++) {
      this.real[bin] = this.spectrum[2 * bin]
      this.imag[bin] = this.spectrum[2 * bin + 1]
    }
  }

  inverse(): void {
    for (let bin = 0; bin < this.real.length; bin++) {
      this.spectrum[2 * bin] = this.real[bin]
      this.spectrum[2 * bin + 1] = this.imag[bin]
    }
    this.fft.completeSpectrum(this.spectrum)
    this.fft.inverseTransform(this.signal, this.spectrum)
    for (let n = 0; n < this.size; n++) this.samples[n] = this.signal[2 * n]
  }
}
