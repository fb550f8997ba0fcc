import decibelsKernel from '../generated/decibels.js'
import { Kernel } from './kernel.js'

type Conversion = (values: number, count: number) => void

/** An array that converts itself between decibels and power, ten times as fast as `Math.exp` and `Math.log`. */
export class DecibelArray {
  readonly values: Float32Array
  private readonly kernel: Kernel<{ toPower: Conversion; toDecibels: Conversion }>

  constructor(length: number) {
    this.kernel = new Kernel(decibelsKernel, 4 * length)
    this.values = this.kernel.floats(length)
  }

  /** Converts the first `count` values, and up to three more. So does `toDecibels`. */
  toPower(count: number = this.values.length): void {
    this.kernel.call.toPower(this.values.byteOffset, count)
  }

  toDecibels(count: number = this.values.length): void {
    this.kernel.call.toDecibels(this.values.byteOffset, count)
  }
}
