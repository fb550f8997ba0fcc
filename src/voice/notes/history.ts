// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { nextPowerOfTwo } from '../../dsp/math.js'

/** The last values of something, one a frame. */
export class History {
  /** The most frames that can be looked back over. */
  readonly reach: Int
  // What the last `survey` found.
  lowest = 0
  spread = 0
  private readonly values: Float64Array
  private at: Int = 0

  constructor(frames: number) {
    this.values = new Float64Array(nextPowerOfTwo(frames + 1))
    this.reach = this.values.length - 1
  }

  get newest(): number {
    return this.values[this.at]
  }

  push(value: number): void {
    this.at = (this.at + 1) & this.reach
    this.values[this.at] = value
  }

  /** Looks over the newest value and the `frames` before it. */
  survey(frames: Int): void {
    let lowest = Infinity
    let highest = -Infinity
    for (let back = 0; back <= frames; back++) {
      const value = this.values[(this.at - back) & this.reach]
      if (value < lowest) lowest = value
      if (value > highest) highest = value
    }
    this.lowest = lowest
    this.spread = highest - lowest
  }
}
