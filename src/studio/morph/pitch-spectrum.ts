import type { ShortTimeSpectrum } from '../../dsp/short-time.js'
import type { MorphKernel } from '../../wasm/generated/morph.js'

/** A spectrum over its smooth shape, stretched to the morph's pitch. Its mean square is about 1. */
export class PitchSpectrum {
  readonly real: Float32Array
  readonly imag: Float32Array
  readonly magnitudes: Float32Array
  private readonly ownReal: Float32Array
  private readonly ownImag: Float32Array

  /** @param mostOwnBins The most that a spectrum given to `draw` may have. */
  constructor(private readonly kernel: MorphKernel, binCount: number, mostOwnBins: number) {
    ;[this.ownReal, this.ownImag] = [0, 1].map(() => kernel.floats(mostOwnBins))
    ;[this.real, this.imag, this.magnitudes] = [0, 1, 2].map(() => kernel.floats(binCount))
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
