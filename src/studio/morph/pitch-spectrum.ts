import { StretchKernel } from '../../wasm/generated/stretch.js'
import type { ShortTimeSpectrum } from '../spectrum/short-time.js'

/** A spectrum over its smooth shape, stretched to the morph's pitch. Its mean square is about 1. */
export class PitchSpectrum {
  readonly real: Float32Array
  readonly imag: Float32Array
  readonly magnitudes: Float32Array
  private readonly kernel: StretchKernel
  private readonly ownReal: Float32Array
  private readonly ownImag: Float32Array

  /** @param mostOwnBins The most that a spectrum given to `draw` may have. */
  constructor(binCount: number, mostOwnBins: number) {
    this.kernel = new StretchKernel(4 * (3 * binCount + 2 * mostOwnBins))
    this.ownReal = this.kernel.floats(mostOwnBins)
    this.ownImag = this.kernel.floats(mostOwnBins)
    this.real = this.kernel.floats(binCount)
    this.imag = this.kernel.floats(binCount)
    this.magnitudes = this.kernel.floats(binCount)
  }

  /**
   * Reads the spectrum every `stride` bins.
   * @param gains The inverse of the smooth shape at each new bin. The bins beyond them are left empty.
   */
  draw(spectrum: ShortTimeSpectrum, stride: number, gains: Float32Array): void {
    const { real, imag, magnitudes, ownReal, ownImag } = this
    ownReal.set(spectrum.fft.real)
    ownImag.set(spectrum.fft.imag)
    magnitudes.set(gains)
    this.kernel.stretch(
      ownReal.byteOffset, ownImag.byteOffset, stride, Math.sqrt(spectrum.densityScale),
      gains.length, real.byteOffset, imag.byteOffset, magnitudes.byteOffset,
    )
    for (const bins of [real, imag, magnitudes]) bins.fill(0, gains.length)
  }
}
