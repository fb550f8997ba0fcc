// Cuts a take at its rests, and gathers within each stretch of voice the evidence for where notes begin.
import { mix, share } from '../../../dsp/math.js'
import { LEAP_SEMITONES, LONGEST_HOLE_SECONDS, OCTAVE_SLIP_SECONDS, isOctave } from '../slips.js'
import type { VoiceTrack } from './track.js'

/** An unbroken stretch of voice. Its arrays have a cell for each row, counted from `firstRow`. */
export interface Phrase {
  readonly firstRow: number
  /** With no holes. */
  readonly pitch: Float32Array
  /** How far the sonority rises across this row, where the rise is steepest; 0 elsewhere. */
  readonly riseDb: Float32Array
  /** From 1 in a vowel to 0 deep in a consonant, whose pitch says little about any note. */
  readonly weight: Float32Array
}

/** The pitch between two leaps is believed only if it lasts. */
const SHORTEST_RUN_SECONDS = 0.04
/** The sonority is averaged over this long on either side of a rise. */
const RISE_SECONDS = 0.05
/** Nobody sings syllables faster than about ten a second. */
const SYLLABLE_SECONDS = 0.09
/** How far back the fall into a consonant is looked for, and how much it counts beside the rise out of it. */
const FALL_SECONDS = 0.2
const FALL_SHARE = 0.3
const MOST_FALL_PER_RISE = 1.5
/** A row is in a dip when it is this far under the highest within about a consonant's length. */
const NEIGHBOURHOOD_SECONDS = 0.1
const SHALLOW_DIP_DB = 2
const DEEP_DIP_DB = 9

export function* phrasesOf(track: VoiceTrack): Generator<Phrase> {
  const longestHole = track.rowsIn(LONGEST_HOLE_SECONDS)
  for (let from = 0; from < track.length; from++) {
    if (Number.isNaN(track.pitch[from])) continue
    let last = from
    for (let row = from; row < track.length && row - last <= longestHole + 1; row++) {
      if (!Number.isNaN(track.pitch[row])) last = row
    }
    const sonorityDb = track.sonorityDb.subarray(from, last + 1)
    yield {
      firstRow: from,
      pitch: mended(track.pitch.subarray(from, last + 1), track),
      riseDb: syllableRises(sonorityDb, track),
      weight: weights(sonorityDb, track.rowsIn(NEIGHBOURHOOD_SECONDS)),
    }
    from = last
  }
}

/** Holds the pitch across holes and across brief leaps, such as to the wrong octave, that no voice could make. */
function mended(sung: Float32Array, track: VoiceTrack): Float32Array {
  const pitch = sung.slice()
  for (let row = 1; row < pitch.length; row++) if (Number.isNaN(pitch[row])) pitch[row] = pitch[row - 1]
  let trustedTo = 0
  for (let from = 0, to = 1; to <= pitch.length; to++) {
    if (Math.abs(pitch[to] - pitch[to - 1]) < LEAP_SEMITONES) continue
    const maySlip = isOctave(pitch[from] - pitch[trustedTo > 0 ? trustedTo - 1 : to])
    if (to - from >= track.rowsIn(maySlip ? OCTAVE_SLIP_SECONDS : SHORTEST_RUN_SECONDS)) {
      pitch.fill(pitch[trustedTo > 0 ? trustedTo - 1 : from], trustedTo, from)
      trustedTo = to
    }
    from = to
  }
  return trustedTo > 0 ? pitch.fill(pitch[trustedTo - 1], trustedTo) : pitch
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

/** A rise out of a dip is a new syllable, where a rise alone may be a swell, so the fall before it has a say. */
function syllableRises(sonorityDb: Float32Array, track: VoiceTrack): Float32Array {
  const changesDb = rises(sonorityDb, track.rowsIn(RISE_SECONDS))
  const apart = track.rowsIn(SYLLABLE_SECONDS)
  const back = track.rowsIn(FALL_SECONDS)
  const result = new Float32Array(changesDb.length)
  for (let row = 1; row < result.length; row++) {
    const riseDb = changesDb[row]
    if (riseDb <= 0 || riseDb <= changesDb[row - 1] || riseDb < highestNear(changesDb, row, apart)) continue
    const fallDb = -Math.min(0, ...changesDb.subarray(Math.max(0, row - back), row))
    result[row] = mix(riseDb, Math.min(fallDb, MOST_FALL_PER_RISE * riseDb), FALL_SHARE)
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
