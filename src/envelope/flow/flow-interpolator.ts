// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { ENVELOPE_POINTS, type Envelope } from '../envelope.js'
import type { Interpolator } from '../interpolator.js'
import { type Flow, WarpBlend } from '../warp.js'

export interface FlowEstimator {
  /** Finds the flow each way: `forward` on the points of `from`, `backward` on those of `to`. */
  estimate(from: Envelope, to: Envelope, forward: Flow, backward: Flow): void
}

/** Audio flow: each envelope slides toward the other, and they are blended where they meet. */
export class FlowInterpolator implements Interpolator {
  private readonly blend = new WarpBlend()

  constructor(private readonly estimator: FlowEstimator) {}

  process(from: Envelope, to: Envelope, amount: number, result: Envelope): void {
    const { blend } = this
    this.estimator.estimate(from, to, blend.forward, blend.backward)
    result.fill(0, 0, ENVELOPE_POINTS)
    blend.add(from, to, amount, result)
  }
}
