import { median, quantile } from '../../../dsp/math.js'
import type { Phrase } from './phrases.js'
import type { VoiceTrack } from './track.js'

/** A note found in a whole take. */
export interface TakeNote {
  /** Its first row in the track. */
  readonly firstRow: number
  /** The sung pitch in each of its rows, as fractional keys. */
  readonly curve: Float32Array
  /** The pitch at which it settles: the median, which a scoop or a fall hardly moves. */
  readonly pitch: number
  /** How many of its rows come before any slide away from that pitch. */
  readonly heldRows: number
  /** It follows the last note on the same syllable. */
  readonly slurred: boolean
  /** How much consonant came before it, from 0 to 1. A slurred note has none. */
  readonly attack: number
}

/** High enough among a note's rows to be clear of its consonants. */
export const VOWEL_QUANTILE = 0.75
/** A change of pitch with less rise than this has no new syllable. */
const SLUR_RISE_DB = 3
/** A note's end is judged against its last quarter of a second, so that a diminuendo is not cut short. */
const TAIL_SECONDS = 0.25
/** The vowel has ended when the sonority stays this far under it. */
const ENDING_DB = 5.5
/** On the way to the next syllable, each semitone beyond the note's own wavering counts as a fall of this much. */
const ENDING_DB_PER_SEMITONE = 3
const OWN_SEMITONES = 0.5

/** The note that fills these rows of a phrase. */
export function noteIn(phrase: Phrase, from: number, to: number): TakeNote {
  const curve = phrase.pitch.subarray(from, to)
  return {
    firstRow: phrase.firstRow + from,
    curve,
    pitch: median(curve),
    heldRows: curve.length,
    slurred: from > 0 && phrase.riseDb[from] < SLUR_RISE_DB,
    attack: 0,
  }
}

/** Ends a syllable's last note where its vowel ends: what follows is the next consonant, or the room. */
export function withoutTail(note: TakeNote, track: VoiceTrack, leadsOn: boolean): TakeNote {
  const { curve, firstRow } = note
  const sonorityDb = track.sonorityDb.subarray(firstRow, firstRow + curve.length)
  const endingDb = quantile(sonorityDb.subarray(-track.rowsIn(TAIL_SECONDS)), VOWEL_QUANTILE) - ENDING_DB
  // The tail is the ending that lies furthest under that level in sum, so that a flicker within it does not count.
  let length = curve.length
  let sumDb = 0
  let mostDb = 0
  for (let row = curve.length - 1; row > Math.max(0, curve.length - track.rowsIn(TAIL_SECONDS)); row--) {
    const away = leadsOn ? Math.max(0, Math.abs(curve[row] - note.pitch) - OWN_SEMITONES) : 0
    sumDb += endingDb - sonorityDb[row] + ENDING_DB_PER_SEMITONE * away
    if (sumDb <= mostDb) continue
    mostDb = sumDb
    length = row
  }
  const kept = curve.subarray(0, length)
  return { ...note, curve: kept, pitch: median(kept.subarray(0, note.heldRows)) }
}
