import PortableFft from 'fft.js'
import fftKernel from '../generated/fft.js'
import { Kernel } from './kernel.js'

/** A real FFT of one power-of-two size, which owns its buffers and allocates nothing once made. */
export interface RealFft {
  readonly size: number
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
const SMALLEST_SIMD_SIZE = 32

export function createFft(size: number): RealFft {
  return size >= SMALLEST_SIMD_SIZE ? new SimdFft(size) : new PlainFft(size)
}

type Transform = (
  samples: number,
  real: number,
  imag: number,
  work: number,
  twiddles: number,
  turns: number,
  size: number,
) => void

class SimdFft implements RealFft {
  readonly samples: Float32Array
  readonly real: Float32Array
  readonly imag: Float32Array
  readonly forward: () => void
  readonly inverse: () => void

  constructor(readonly size: number) {
    if (!Number.isInteger(Math.log2(size))) throw new RangeError(`An FFT's size must be a power of two, not ${size}`)
    const kernel = new Kernel<{ forward: Transform; inverse: Transform }>(fftKernel, 4 * 6 * size)
    this.samples = kernel.floats(size)
    this.real = kernel.floats(size / 2 + 1)
    this.imag = kernel.floats(size / 2 + 1)
    const work = kernel.floats(2 * size)
    const twiddles = kernel.floats((6 * size) / 8)
    const turns = kernel.floats(size)
    for (let multiple = 1; multiple <= 3; multiple++) {
      fillTurns(twiddles.subarray(((multiple - 1) * size) / 4, (multiple * size) / 4), (2 * multiple) / size)
    }
    fillTurns(turns, 1 / size)
    const [samplesAt, realAt, imagAt, workAt, twiddlesAt, turnsAt] = [
      this.samples,
      this.real,
      this.imag,
      work,
      twiddles,
      turns,
    ].map((array) => array.byteOffset)
    const { forward, inverse } = kernel.call
    this.forward = () => forward(samplesAt, realAt, imagAt, workAt, twiddlesAt, turnsAt, size)
    this.inverse = () => inverse(samplesAt, realAt, imagAt, workAt, twiddlesAt, turnsAt, size)
  }
}

/** Cosines in the first half of `table`, and negated sines in the second. */
function fillTurns(table: Float32Array, turnsPerStep: number): void {
  const count = table.length / 2
  for (let step = 0; step < count; step++) {
    table[step] = Math.cos(2 * Math.PI * turnsPerStep * step)
    table[count + step] = -Math.sin(2 * Math.PI * turnsPerStep * step)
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
