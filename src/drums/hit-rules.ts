// @core Compiled to WebAssembly, under the rules in docs/core.md.
// What holds of hits both live and in a take.
import { clamp } from '../dsp/math.js'
import type { Burst } from './burst.js'
import type { KitModel, KitMatch } from './model.js'

/** No mouth makes two hits closer than this: sixteenths at 200 beats a minute. */
export const LEAST_GAP_SECONDS = 0.075
/** Bursts closer than this are one attack. */
export const SAME_ATTACK_SECONDS = 0.04
/** A sound's sequels come within this long of its start. */
export const SEQUEL_SECONDS = 0.4
/** What is this much softer than the kit's softest sound is a breath or a smack of the lips. */
const GHOST_DB = 16
/** A drum takes no notice of its note's end. This length is easy to see in an editor, and ends before the next. */
export const HIT_SECONDS = 0.06

/** Singing comes in phrases, so a burst that is this near to a sung note is likely to be a syllable. */
export const PHRASE_SECONDS = 0.6

/** Further than this from the nearest sound, a burst is none of the kit's. */
const FURTHEST = 1.7
/** After a hit, a burst that rises by this much goes to the nearest class. A steeper one leans to being a hit. */
const PLAIN_RISE_DB = 2.5
const LEAD_PER_RISE_DB = 20
/** The vowel of "ta" comes within this long, and rises as steeply as any hit. */
const VOWEL_SECONDS = 0.125
/** A usual hit leaves room for an accent of 9 dB. */
const USUAL_FORCE = 0.75
const FORCE_RANGE_DB = 36

/** @param levelDb As it would have been at the gain of the kit's examples. */
export function isGhost(levelDb: number, { softestDb }: KitModel): boolean {
  return levelDb < softestDb - GHOST_DB
}

/** @param doubt How much nearer than usual the burst must be, because it may be a syllable. */
export function isLikeSound({ distance }: KitMatch, doubt: number): boolean {
  return distance + doubt < FURTHEST
}

/** Whether a burst that comes this long after a hit is a part of that hit. */
export function isSequel({ riseDb }: Burst, { sequelLead }: KitMatch, afterSeconds: number): boolean {
  if (afterSeconds < LEAST_GAP_SECONDS) return true
  const lean = LEAD_PER_RISE_DB * (riseDb - PLAIN_RISE_DB)
  return afterSeconds < SEQUEL_SECONDS && sequelLead > (afterSeconds < VOWEL_SECONDS ? Math.min(0, lean) : lean)
}

/** @param overUsualDb How much louder a hit is than is usual for its sound, so that a soft hi-hat is still heard. */
export function forceOfHit(overUsualDb: number): number {
  return clamp(USUAL_FORCE + overUsualDb / FORCE_RANGE_DB, 0, 1)
}
