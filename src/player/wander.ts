// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { smoothing } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import type { Int } from '../wasm/int.js'

/** A value that drifts at random between -1 and 1, with an RMS of about 0.4, and never jumps. */
export class Wander {
  private readonly random: Random
  private readonly step: number
  private value = 0
  private heading = 0
  private headingSeconds = 0

  /** @param turnSeconds It keeps one heading for one to two times as long. */
  constructor(private readonly hopSeconds: number, private readonly turnSeconds: number, seed: Int) {
    this.random = new Random(seed)
    this.step = smoothing(hopSeconds, turnSeconds)
  }

  process(): number {
    this.headingSeconds -= this.hopSeconds
    if (this.headingSeconds <= 0) {
      this.heading = this.random.nextSigned()
      this.headingSeconds = this.turnSeconds * (1 + this.random.next())
    }
    this.value += this.step * (this.heading - this.value)
    return this.value
  }
}
