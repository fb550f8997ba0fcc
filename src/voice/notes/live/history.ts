import { nextPowerOfTwo } from '../../../dsp/math.js'

/** The last values of something, one a frame. */
export class History {
  readonly values: Float64Array
  /** The place of the newest value. */
  at = 0
  readonly mask: number
  // What the last `survey` found.
  lowest = 0
  spread = 0

  constructor(frames: number) {
    this.values = new Float64Array(nextPowerOfTwo(frames + 1))
    this.mask = this.values.length - 1
  }

  /** Moves on by a frame. The caller then writes `values[at]`, so that no number is boxed on its way in. */
  advance(): void {
    this.at = (this.at + 1) & this.mask
  }

  /** Looks over the newest value and the `frames` before it. */
  survey(frames: number): void {
    let lowest = Infinity
    let highest = -Infinity
    for (let back = 0; back <= frames; back++) {
      const value = this.values[(this.at - back) & this.mask]
      if (value < lowest) lowest = value
      if (value > highest) highest = value
    }
    this.lowest = lowest
    this.spread = highest - lowest
  }
}
