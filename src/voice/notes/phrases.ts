// Cuts a take at its rests, and gathers within each stretch of voice the evidence for where notes begin.
import { share } from '../../dsp/math.js'
import type { VoiceTrack } from './track.js'

/** An unbroken stretch of voice. Its arrays have a cell for each row, counted from `firstRow`. */
export interface Phrase {
  readonly firstRow: number
  /** With no holes. */
  readonly pitch: Float32Array
  readonly sonorityDb: Float32Array
  /** How far the sonority rises across this row, where the rise is steepest; 0 elsewhere. */
  readonly riseDb: Float32Array
  /** From 1 in a vowel to 0 deep in a consonant, whose pitch says little about any note. */
  readonly weight: Float32Array
}

/** A shorter hole in the pitch is a crack in the voice. If it is a consonant, the level shows that too. */
const LONGEST_HOLE_SECONDS = 0.03
/** The sonority is averaged over this long on either side of a rise. */
const RISE_SECONDS = 0.045
/** Nobody sings syllables faster than about ten a second. */
const SYLLABLE_SECONDS = 0.09
/** About the length of a consonant. */
const NEIGHBOURHOOD_SECONDS = 0.1
const SHALLOW_DIP_DB = 2
const DEEP_DIP_DB = 9

export function* phrasesOf(track: VoiceTrack): Generator<Phrase> {
  const longestHole = track.rowsIn(LONGEST_HOLE_SECONDS)
  for (let from = 0; from < track.length; from++) {
    if (Number.isNaN(track.pitch[from])) continue
    let last = from
    for (let row = from; row < track.length && row - last <= longestHole; row++) if (!Number.isNaN(track.pitch[row])) last = row
    const sonorityDb = track.sonorityDb.subarray(from, last + 1)
    yield {
      firstRow: from,
      pitch: mended(track.pitch.subarray(from, last + 1)),
      sonorityDb,
      riseDb: peaksOnly(rises(sonorityDb, track.rowsIn(RISE_SECONDS)), track.rowsIn(SYLLABLE_SECONDS)),
      weight: weights(sonorityDb, track.rowsIn(NEIGHBOURHOOD_SECONDS)),
    }
    from = last
  }
}

/** Holds the pitch across holes, and takes out single stray values with a median of three. */
function mended(pitch: Float32Array): Float32Array {
  const held = pitch.slice()
  for (let row = 1; row < held.length; row++) if (Number.isNaN(held[row])) held[row] = held[row - 1]
  const result = held.slice()
  for (let row = 1; row < held.length - 1; row++) {
    const before = held[row - 1]
    const after = held[row + 1]
    result[row] = Math.max(Math.min(before, after), Math.min(Math.max(before, after), held[row]))
  }
  return result
}

/** The mean of the next `span` values less that of the last, or of as many as there are. */
function rises(values: Float32Array, span: number): Float32Array {
  const count = values.length
  const sums = new Float64Array(count + 1)
  for (let row = 0; row < count; row++) sums[row + 1] = sums[row] + values[row]
  const result = new Float32Array(count)
  for (let row = 1; row < count; row++) {
    const from = Math.max(0, row - span)
    const to = Math.min(count, row + span)
    result[row] = (sums[to] - sums[row]) / (to - row) - (sums[row] - sums[from]) / (row - from)
  }
  return result
}

function highestNear(values: Float32Array, row: number, reach: number): number {
  const to = Math.min(values.length, row + reach + 1)
  let highest = -Infinity
  for (let other = Math.max(0, row - reach); other < to; other++) if (values[other] > highest) highest = values[other]
  return highest
}

function peaksOnly(values: Float32Array, reach: number): Float32Array {
  const result = new Float32Array(values.length)
  for (let row = 1; row < values.length; row++) {
    const value = values[row]
    if (value > 0 && value > values[row - 1] && value === highestNear(values, row, reach)) result[row] = value
  }
  return result
}

function weights(sonorityDb: Float32Array, reach: number): Float32Array {
  const result = new Float32Array(sonorityDb.length)
  for (let row = 0; row < result.length; row++) {
    result[row] = 1 - share(highestNear(sonorityDb, row, reach) - sonorityDb[row], SHALLOW_DIP_DB, DEEP_DIP_DB)
  }
  return result
}
