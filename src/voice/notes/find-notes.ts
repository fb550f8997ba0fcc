import { median, quantile } from '../../dsp/math.js'
import { type Phrase, phrasesOf } from './phrases.js'
import { noteStarts } from './segment.js'
import type { TakeNote } from './take-note.js'
import type { VoiceTrack } from './track.js'

const SHORTEST_NOTE_SECONDS = 0.05
const EDGE_DB = 6
const SETTLING_SHARE = 0.2
const MURMUR_SECONDS = 0.2
const MURMUR_DB = 7
const NEAR_SECONDS = 0.15
const SLUR_RISE_DB = 3
const TAIL_SECONDS = 0.25

function noteIn(phrase: Phrase, start: number, end: number, track: VoiceTrack): TakeNote {
  const { sonorityDb } = phrase
  const tailDb = quantile(sonorityDb.subarray(Math.max(start, end - track.rowsIn(TAIL_SECONDS)), end), 0.75)
  let to = end
  while (sonorityDb[to - 1] < tailDb - EDGE_DB) to--
  const curve = phrase.pitch.subarray(start, to)
  return {
    firstRow: phrase.firstRow + start,
    curve,
    pitch: median(curve.subarray(Math.floor(SETTLING_SHARE * curve.length))),
    sonorityDb: quantile(sonorityDb.subarray(start, to), 0.75),
    slurred: start > 0 && phrase.riseDb[start] < SLUR_RISE_DB,
  }
}

/** The notes of a whole take, in order. */
export function findNotes(track: VoiceTrack, reachSemitones: number): TakeNote[] {
  void reachSemitones
  const notes: TakeNote[] = []
  for (const phrase of phrasesOf(track)) {
    const starts = noteStarts(phrase, track.stepSeconds)
    starts.forEach((start, i) => notes.push(noteIn(phrase, start, starts[i + 1] ?? phrase.pitch.length, track)))
  }
  const long = notes.filter((note) => note.curve.length >= track.rowsIn(SHORTEST_NOTE_SECONDS))
  return long.filter((note, i) => {
    if (note.curve.length > track.rowsIn(MURMUR_SECONDS)) return true
    const drowns = (other: TakeNote | undefined): boolean => other !== undefined && other.sonorityDb > note.sonorityDb + MURMUR_DB &&
      Math.max(other.firstRow - note.firstRow - note.curve.length, note.firstRow - other.firstRow - other.curve.length) < track.rowsIn(NEAR_SECONDS)
    return !drowns(long[i - 1]) && !drowns(long[i + 1])
  })
}
