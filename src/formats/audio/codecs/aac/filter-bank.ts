// From a channel's spectra to its samples: the inverse MDCT, windows and overlap.
import { besselI0 } from '../../../../dsp/bessel.js'
import { type RealFft, createFft } from '../../../../dsp/fft.js'
import { scaleFinite } from '../../packets.js'
import { LONG_LINES, SHORT_LINES } from './bands.js'
import { EIGHT_SHORT, LONG_START, LONG_STOP, type Windowing } from './windowing.js'

/** Where the first short window starts in a long one. */
const SHORT_OFFSET = (LONG_LINES - SHORT_LINES) / 2
/** The spectrum is on the scale of 16-bit samples. */
const FULL_SCALE = 2 ** 15

/** The rising halves of the sine window and of the Kaiser-Bessel derived one. */
function risingHalves(length: number, alpha: number): Float32Array[] {
  let total = 0
  const kaiser = (n: number): number => besselI0(Math.PI * alpha * Math.sqrt(1 - ((2 * n) / length - 1) ** 2))
  const sums = Array.from({ length: length + 1 }, (_, n) => (total += kaiser(n)))
  return [
    Float32Array.from({ length }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / (2 * length))),
    Float32Array.from({ length }, (_, n) => Math.sqrt(sums[n] / total)),
  ]
}

const LONG_SLOPES = risingHalves(LONG_LINES, 4)
const SHORT_SLOPES = risingHalves(SHORT_LINES, 6)
/** The half of a long window that meets short ones: nothing, a short slope, then full. */
const STEEP_SLOPES = SHORT_SLOPES.map((slope) => {
  const half = new Float32Array(LONG_LINES).fill(1, SHORT_OFFSET)
  half.set(slope, SHORT_OFFSET)
  return half
})

/** An inverse MDCT, as a DCT-IV through a complex FFT of half the size, which two real ones make up. */
class InverseMdct {
  private readonly ffts: RealFft[]
  private readonly cosines: Float32Array
  private readonly sines: Float32Array
  private readonly folded: Float32Array

  constructor(private readonly size: number) {
    this.ffts = [createFft(size / 2), createFft(size / 2)]
    this.cosines = Float32Array.from({ length: size / 2 }, (_, n) => Math.cos((Math.PI * (n + 1 / 8)) / size))
    this.sines = Float32Array.from({ length: size / 2 }, (_, n) => Math.sin((Math.PI * (n + 1 / 8)) / size))
    this.folded = new Float32Array(size)
  }

  /** Adds the windowed `2 * size` samples of the lines from `from` to `output` from `at`. */
  add(
    lines: Float32Array, from: number, rising: Float32Array, falling: Float32Array, output: Float32Array, at: number,
  ): void {
    const { size, folded } = this
    const half = size >> 1
    this.transform(lines, from)
    for (let n = 0; n < half; n++) {
      const mirror = size - 1 - n, early = folded[half + n], late = folded[half - 1 - n]
      output[at + n] += rising[n] * early
      output[at + mirror] -= rising[mirror] * early
      output[at + size + n] -= falling[mirror] * late
      output[at + size + mirror] -= falling[n] * late
    }
  }

  private transform(lines: Float32Array, from: number): void {
    const { size, cosines, sines, folded, ffts: [ofReal, ofImag] } = this
    const { samples: reals, real: realCos, imag: realSin } = ofReal
    const { samples: imags, real: imagCos, imag: imagSin } = ofImag
    const half = size >> 1, scale = 1 / size
    for (let n = 0; n < half; n++) {
      const real = lines[from + 2 * n], imag = lines[from + size - 1 - 2 * n], cos = cosines[n], sin = sines[n]
      reals[n] = real * cos + imag * sin
      imags[n] = imag * cos - real * sin
    }
    ofReal.forward()
    ofImag.forward()
    for (let k = 0; k < half; k++) {
      // The upper bins of a real FFT are the conjugates of the lower.
      const isLower = 2 * k <= half, bin = isLower ? k : half - k, sign = isLower ? 1 : -1
      const real = realCos[bin] - sign * imagSin[bin], imag = sign * realSin[bin] + imagCos[bin]
      const cos = scale * cosines[k], sin = scale * sines[k]
      folded[2 * k] = real * cos + imag * sin
      folded[size - 1 - 2 * k] = real * sin - imag * cos
    }
  }
}

const longMdct = new InverseMdct(LONG_LINES)
const shortMdct = new InverseMdct(SHORT_LINES)

export class FilterBank {
  /** This frame and the start of the next. */
  private readonly overlap = new Float32Array(2 * LONG_LINES)
  private lastShape = 0

  process(spectrum: Float32Array, { sequence, shape }: Windowing): Float32Array {
    const { overlap, lastShape } = this
    if (sequence === EIGHT_SHORT) {
      for (let from = 0; from < LONG_LINES; from += SHORT_LINES) {
        const rising = SHORT_SLOPES[from === 0 ? lastShape : shape]
        shortMdct.add(spectrum, from, rising, SHORT_SLOPES[shape], overlap, SHORT_OFFSET + from)
      }
    } else {
      const rising = (sequence === LONG_STOP ? STEEP_SLOPES : LONG_SLOPES)[lastShape]
      longMdct.add(spectrum, 0, rising, (sequence === LONG_START ? STEEP_SLOPES : LONG_SLOPES)[shape], overlap, 0)
    }
    const samples = scaleFinite(overlap.slice(0, LONG_LINES), 1 / FULL_SCALE)
    overlap.copyWithin(0, LONG_LINES).fill(0, LONG_LINES)
    this.lastShape = shape
    return samples
  }
}
