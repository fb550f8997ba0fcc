import { DecibelsKernel } from '../wasm/generated/decibels.js'
import type { Int } from '../wasm/int.js'

/** An array that converts itself between decibels and power, ten times as fast as `Math.exp` and `Math.log`. */
export class DecibelArray {
  readonly values: Float32Array
  private readonly kernel: DecibelsKernel

  constructor(length: Int) {
    this.kernel = new DecibelsKernel(4 * length)
    this.values = this.kernel.floats(length)
  }

  /** Converts the first `count` values, and up to three more. So does `toDecibels`. */
  toPower(count: Int = this.values.length): void {
    this.kernel.toPower(this.values.byteOffset, count)
  }

  toDecibels(count: Int = this.values.length): void {
    this.kernel.toDecibels(this.values.byteOffset, count)
  }
}
