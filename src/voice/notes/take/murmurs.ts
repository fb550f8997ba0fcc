// Voiced sounds that are not notes: the "m" that leads into one, its echo in the room, an instrument in the distance.
import type { TakeNote } from './take-note.js'
import type { VoiceTrack } from './track.js'

/** A sixteenth note at 250 beats a minute. */
const SHORTEST_NOTE_SECONDS = 0.06
/** A sound this short and this much weaker than a close neighbour is that neighbour's consonant or echo... */
const MURMUR_SECONDS = 0.2
const MURMUR_DB = 7
const CLOSE_SECONDS = 0.15
/** ...unless it follows the neighbour and holds a pitch of its own. */
const OWN_PITCH_SEMITONES = 1
const OWN_PITCH_SECONDS = 0.1
/** However long it is, a sound this much weaker than singing less than a breath away is not the singer's. */
const FAINT_DB = 25
const BREATH_SECONDS = 0.5
const NEIGHBOURS = 3

function isDrowned(note: TakeNote, by: TakeNote, stepSeconds: number): boolean {
  const weakerDb = by.sonorityDb - note.sonorityDb
  const seconds = note.curve.length * stepSeconds
  const follows = note.firstRow > by.firstRow
  const [first, second] = follows ? [by, note] : [note, by]
  const gapSeconds = (second.firstRow - first.firstRow - first.curve.length) * stepSeconds
  if (weakerDb > FAINT_DB && gapSeconds < BREATH_SECONDS) return true
  if (follows && seconds > OWN_PITCH_SECONDS && Math.abs(note.pitch - by.pitch) > OWN_PITCH_SEMITONES) return false
  return weakerDb > MURMUR_DB && seconds < MURMUR_SECONDS && gapSeconds < CLOSE_SECONDS
}

export function withoutMurmurs(candidates: TakeNote[], track: VoiceTrack): TakeNote[] {
  const notes = candidates.filter((note) => note.curve.length >= track.rowsIn(SHORTEST_NOTE_SECONDS))
  return notes.filter((note, i) => {
    const neighbours = notes.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)
    return !neighbours.some((other) => isDrowned(note, other, track.stepSeconds))
  })
}
