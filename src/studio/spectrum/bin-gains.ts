import { DecibelArray } from '../../dsp/decibels.js'
import { ENVELOPE_STEP_HZ, type Envelope } from '../../envelope/envelope.js'

/** Reads a curve in dB at each bin of a spectrum, as a gain. */
export class BinGains {
  private array = new DecibelArray(0)

  /**
   * @param exponent 1 for gains of power, 0.5 for gains of amplitude, and negative to divide by the curve.
   * @returns An array that the next call overwrites.
   */
  read(curveDb: Envelope, binHz: number, binCount: number, exponent: number): Float32Array {
    if (this.array.values.length < binCount) this.array = new DecibelArray(2 * binCount)
    const { values } = this.array, pointsPerBin = binHz / ENVELOPE_STEP_HZ, last = curveDb.length - 1
    const first = Math.min(binCount, Math.ceil(0.5 / pointsPerBin))
    const end = Math.min(binCount, Math.floor((last + 0.5) / pointsPerBin))
    values.fill(exponent * curveDb[0], 0, first)
    for (let bin = first; bin < end; bin++) {
      const place = bin * pointsPerBin - 0.5, point = place | 0
      values[bin] = exponent * (curveDb[point] + (place - point) * (curveDb[point + 1] - curveDb[point]))
    }
    values.fill(exponent * curveDb[last], end, binCount)
    this.array.toPower(binCount)
    return values
  }
}
