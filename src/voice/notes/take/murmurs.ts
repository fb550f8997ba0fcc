// Voiced sounds that are not notes: the "m" that leads into one, its echo in the room, an instrument in the distance.
import { median, quantile } from '../../../dsp/math.js'
import { type TakeNote, VOWEL_QUANTILE } from './take-note.js'
import type { VoiceTrack } from './track.js'

interface Candidate {
  note: TakeNote
  startSeconds: number
  seconds: number
  levelDb: number
  sonorityDb: number
  isNoisy: boolean
}

/** A sixteenth note at 250 beats a minute. */
const SHORTEST_NOTE_SECONDS = 0.06
/** A murmur is shorter than this, and this much weaker than the note beside it. */
const MURMUR_SECONDS = 0.2
const MURMUR_DB = 6
const CLOSE_SECONDS = 0.15
/** A consonant runs into its vowel with at most this gap, at about the vowel's pitch unless it is very brief. */
const JOINED_SECONDS = 0.03
const LEAD_IN_SEMITONES = 1.5
const BRIEF_SECONDS = 0.1
/** A ghost note is soft but clear, where an echo or a distant sound is mixed with the room. */
const CLEAR_PERIODICITY = 0.93
/** However long it is, a noisy sound this far under the take's usual note is not the singer's. */
const FAINT_DB = 12
const NEIGHBOURS = 2

function describe(note: TakeNote, track: VoiceTrack): Candidate {
  const rowsOf = (column: Float32Array): Float32Array =>
    column.subarray(note.firstRow, note.firstRow + note.curve.length)
  return {
    note,
    startSeconds: note.firstRow * track.stepSeconds,
    seconds: note.curve.length * track.stepSeconds,
    levelDb: quantile(rowsOf(track.energyDb), VOWEL_QUANTILE),
    sonorityDb: quantile(rowsOf(track.sonorityDb), VOWEL_QUANTILE),
    isNoisy: median(rowsOf(track.periodicity)) < CLEAR_PERIODICITY,
  }
}

function gapSeconds(a: Candidate, b: Candidate): number {
  return Math.max(b.startSeconds - a.startSeconds - a.seconds, a.startSeconds - b.startSeconds - b.seconds)
}

function leadsInto(sound: Candidate, next: Candidate): boolean {
  const hasOwnPitch = sound.seconds > BRIEF_SECONDS && Math.abs(sound.note.pitch - next.note.pitch) > LEAD_IN_SEMITONES
  return gapSeconds(sound, next) < JOINED_SECONDS && next.sonorityDb - sound.sonorityDb > MURMUR_DB && !hasOwnPitch
}

function isDrowned(sound: Candidate, other: Candidate): boolean {
  return sound.isNoisy && other.levelDb - sound.levelDb > MURMUR_DB && gapSeconds(sound, other) < CLOSE_SECONDS
}

export function withoutMurmurs(notes: TakeNote[], track: VoiceTrack): TakeNote[] {
  const sounds = notes.map((note) => describe(note, track)).filter(({ seconds }) => seconds >= SHORTEST_NOTE_SECONDS)
  const clearLevelsDb = sounds.filter(({ isNoisy }) => !isNoisy).map(({ levelDb }) => levelDb)
  const usualDb = median(clearLevelsDb)
  const isMurmur = (sound: Candidate, i: number): boolean => {
    if (sound.isNoisy && usualDb - sound.levelDb > FAINT_DB) return true
    if (sound.seconds > MURMUR_SECONDS) return false
    const neighbours = sounds.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)
    return (
      (i + 1 < sounds.length && leadsInto(sound, sounds[i + 1])) || neighbours.some((other) => isDrowned(sound, other))
    )
  }
  return sounds.filter((sound, i) => !isMurmur(sound, i)).map(({ note }) => note)
}
