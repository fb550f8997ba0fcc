import { ENVELOPE_POINTS, type Envelope } from './envelope.js'

export const MORPH_METHODS = ['linear', 'lsf', 'flow'] as const
export type MorphMethod = (typeof MORPH_METHODS)[number]

/**
 * A way from one envelope to another, over their first ENVELOPE_POINTS. The gain of either does not affect the shape.
 */
export interface Interpolator {
  /** 0 gives `from` and 1 gives `to`. It is a field because V8 would allocate for a fractional argument. */
  amount: number
  process(from: Envelope, to: Envelope, result: Envelope): void
}

/** Crossfades the levels: one sound's formants sink while the other's rise. */
export class LinearInterpolator implements Interpolator {
  amount = 0

  process(from: Envelope, to: Envelope, result: Envelope): void {
    const { amount } = this
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      result[point] = from[point] + amount * (to[point] - from[point])
    }
  }
}
