import { clamp, quantile } from '../dsp/math.js'

/** An evenly sung take is not stretched over less than this, so it stays even. */
const NARROWEST_RANGE_DB = 30
/** The share of the scale that the softest and the loudest notes of a varied take span. */
const USED_SHARE = 0.85
/** Where the notes of an evenly sung take fall: mezzo-forte. */
const MIDDLE_EFFORT = 0.65
const LOUDEST_EFFORT = 0.97
/** This share of the notes at either end may be a cough or a mutter, and does not set the scale. */
const OUTLYING_SHARE = 0.03

/** Puts levels on a scale from 0 to 1 that is fixed for the whole take, whatever the microphone's gain. */
export function levelScale(notePeaksDb: number[]): (levelDb: number) => number {
  const loudDb = quantile(notePeaksDb, 1 - OUTLYING_SHARE)
  const spanDb = loudDb - quantile(notePeaksDb, OUTLYING_SHARE)
  const rangeDb = Math.max(NARROWEST_RANGE_DB, spanDb / USED_SHARE)
  const loudEffort = Math.min(LOUDEST_EFFORT, MIDDLE_EFFORT + spanDb / 2 / rangeDb)
  return (levelDb) => clamp(loudEffort + (levelDb - loudDb) / rangeDb, -1, 1)
}
