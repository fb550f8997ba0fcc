// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

/** Says which values of a continuous control are worth a message: those that differ enough, and not too often. */
export class Thinner {
  /** The value last let through. */
  value: Int = 0
  private framesWaited: Int = 0
  private readonly intervalFrames: Int

  /** @param step The least change to send. Two keeps a value from flickering between neighbours. */
  constructor(
    hopSeconds: number,
    intervalSeconds: number,
    public step: Int = 2,
  ) {
    this.intervalFrames = Math.max(1, Math.round(intervalSeconds / hopSeconds) | 0)
  }

  /** Call once a frame. True when `value` is to be sent, which `force` makes certain. */
  process(value: Int, force: boolean): boolean {
    this.framesWaited = Math.min(this.framesWaited + 1, this.intervalFrames)
    if (!force && (this.framesWaited < this.intervalFrames || Math.abs(value - this.value) < this.step)) return false
    this.value = value
    this.framesWaited = 0
    return true
  }
}
