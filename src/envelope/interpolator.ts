// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { ENVELOPE_POINTS, type Envelope } from './envelope.js'

export const MORPH_METHODS = ['linear', 'lsf', 'flow'] as const

/**
 * A way from one envelope to another, over their first ENVELOPE_POINTS. The gain of either does not affect the shape.
 */
export interface Interpolator {
  /** An amount of 0 gives `from`, and 1 gives `to`. */
  process(from: Envelope, to: Envelope, amount: number, result: Envelope): void
}

/** Crossfades the levels: one sound's formants sink while the other's rise. */
export class LinearInterpolator implements Interpolator {
  process(from: Envelope, to: Envelope, amount: number, result: Envelope): void {
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      result[point] = from[point] + amount * (to[point] - from[point])
    }
  }
}
