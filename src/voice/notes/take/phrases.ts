// Cuts a take at its rests, and readies each stretch of voice for the lattice, with what hindsight adds.
import { PLAIN_STRENGTH } from '../cues.js'
import { FADE_DB_PER_SECOND } from '../sonority.js'
import { LEAP_SEMITONES, LONGEST_HOLE_SECONDS, SYLLABLE_SECONDS, slipSeconds } from '../spans.js'
import type { VoiceTrack } from './track.js'

/** An unbroken stretch of voice. Its arrays have a cell for each row, counted from `firstRow`. */
export interface Phrase {
  readonly firstRow: number
  /** With no holes. */
  readonly pitch: Float32Array
  /** How far the sonority lies under that of the vowels on either side; infinite in a hole. */
  readonly dipDb: Float32Array
  /** The cues' strength where it peaks, and at most 0 elsewhere. */
  readonly strength: Float32Array
}

export function* phrasesOf(track: VoiceTrack): Generator<Phrase> {
  const longestHole = track.rowsIn(LONGEST_HOLE_SECONDS)
  const strength = peaks(track)
  for (let from = 0; from < track.length; from++) {
    if (Number.isNaN(track.pitch[from])) continue
    let last = from
    for (let row = from; row < track.length && row - last <= longestHole + 1; row++) {
      if (!Number.isNaN(track.pitch[row])) last = row
    }
    yield {
      firstRow: from,
      pitch: mended(track.pitch.subarray(from, last + 1), track),
      dipDb: dips(track, strength, from, last + 1),
      strength: strength.subarray(from, last + 1),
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
    if (to - from >= track.rowsIn(slipSeconds(pitch[from] - pitch[trustedTo > 0 ? trustedTo - 1 : to]))) {
      pitch.fill(pitch[trustedTo > 0 ? trustedTo - 1 : from], trustedTo, from)
      trustedTo = to
    }
    from = to
  }
  return trustedTo > 0 ? pitch.fill(pitch[trustedTo - 1], trustedTo) : pitch
}

/** A frame's `dipDb`, with each vowel fading backward in time too, as far as the break before it. */
function dips(track: VoiceTrack, strength: Float32Array, from: number, to: number): Float32Array {
  const { pitch, sonorityDb, stepSeconds } = track
  const dipDb = new Float32Array(to - from)
  for (let row = from, vowelDb = -Infinity; row < to; row++) {
    if (strength[row] > PLAIN_STRENGTH) vowelDb = -Infinity
    vowelDb = Math.max(sonorityDb[row], vowelDb - FADE_DB_PER_SECOND * stepSeconds)
    dipDb[row - from] = Number.isNaN(pitch[row]) ? Infinity : vowelDb - sonorityDb[row]
  }
  for (let row = to - 1, vowelDb = -Infinity; row >= from; row--) {
    vowelDb = Math.max(sonorityDb[row], vowelDb - FADE_DB_PER_SECOND * stepSeconds)
    dipDb[row - from] = Math.max(dipDb[row - from], vowelDb - sonorityDb[row])
    if (Number.isNaN(pitch[row])) vowelDb = -Infinity
  }
  return dipDb
}

/** Keeps the strongest cue of each syllable, and moves one that comes just before the voice to where that begins. */
function peaks(track: VoiceTrack): Float32Array {
  const { length, strength, pitch } = track
  const apart = track.rowsIn(SYLLABLE_SECONDS)
  const result = new Float32Array(length)
  const isPeak = (row: number): boolean => strength[row] >= strength[row - 1] && strength[row] > strength[row + 1]
  for (let row = 0; row < length; row++) {
    const here = strength[row]
    if (here <= 0 && result[row] === 0 && !Number.isNaN(pitch[row])) result[row] = here
    if (here <= 0 || !isPeak(row)) continue
    const from = Math.max(0, row - apart)
    if (strength.subarray(from, row + apart).some((other, i) => other > here && isPeak(from + i))) continue
    const wait = pitch.subarray(row, Math.min(length, row + apart)).findIndex((key) => !Number.isNaN(key))
    if (wait >= 0) result[row + wait] = here
  }
  return result
}
