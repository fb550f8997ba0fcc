// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, smoothing } from '../dsp/math.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from './envelope.js'
import type { Interpolator } from './interpolator.js'

/** Long enough to steady a match that wavers between two readings, and shorter than a change of vowel. */
const STEADYING_SECONDS = 0.02
/** Nearer to an end than this, the shift is too small to measure, so it is measured here and scaled. */
const NEAREST_AMOUNT = 0.05

/**
 * What an interpolator adds to a plain crossfade by moving formants, steadied over time. The crossfade itself is left
 * to the caller, so it follows at once, and both ends are exact however seldom this is renewed.
 */
export class FormantShift {
  /** To be added at a weight of `shiftWeight(amount)`. */
  readonly shiftDb: Envelope = createEnvelope()
  private readonly moved: Envelope = createEnvelope()
  private readonly pace: number

  /** @param stepSeconds The time between renewals. */
  constructor(stepSeconds: number) {
    this.pace = smoothing(stepSeconds, STEADYING_SECONDS)
  }

  reset(): void {
    this.shiftDb.fill(0)
  }

  renew(interpolator: Interpolator, from: Envelope, to: Envelope, wantedAmount: number): void {
    const { shiftDb, moved, pace } = this
    const amount = clamp(wantedAmount, NEAREST_AMOUNT, 1 - NEAREST_AMOUNT), scale = 1 / shiftWeight(amount)
    interpolator.process(from, to, amount, moved)
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      const crossfaded = from[point] + amount * (to[point] - from[point])
      shiftDb[point] += pace * (scale * (moved[point] - crossfaded) - shiftDb[point])
    }
  }
}

/** 1 halfway, and 0 at both ends. */
export function shiftWeight(amount: number): number {
  return 4 * amount * (1 - amount)
}
