import { ENVELOPE_STEP_HZ, type Envelope } from '../../envelope/envelope.js'
import { DecibelsKernel } from '../../wasm/generated/decibels.js'

/** Reads a curve in dB at each bin of a spectrum, as a gain. */
export class BinGains {
  private kernel!: DecibelsKernel
  private curveDb: Float32Array = new Float32Array(0)
  private gains: Float32Array = new Float32Array(0)

  /**
   * @param exponent 1 for gains of power, 0.5 for gains of amplitude, and negative to divide by the curve.
   * @returns A gain for each bin, in an array that the next call overwrites.
   */
  read(curveDb: Envelope, binHz: number, binCount: number, exponent: number): Float32Array {
    if (this.gains.length < binCount || this.curveDb.length <= curveDb.length) {
      this.kernel = new DecibelsKernel(4 * (curveDb.length + 1 + 2 * binCount))
      this.curveDb = this.kernel.floats(curveDb.length + 1)
      this.gains = this.kernel.floats(2 * binCount)
    }
    this.curveDb.set(curveDb)
    this.kernel.readPowers(
      this.curveDb.byteOffset, curveDb.length, -0.5, binHz / ENVELOPE_STEP_HZ, exponent,
      this.gains.byteOffset, binCount,
    )
    return this.gains.subarray(0, binCount)
  }
}
