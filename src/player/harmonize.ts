import type { Note, Track } from '../score/score.js'
import { harmonyKey, harmonyOf } from './harmony.js'

/** The notes of the scale or chord, and those of the chord alone, as masks. */
export interface Tonality {
  allowedNotes: number
  chordNotes: number
}

/** A note that is sung a little ahead of a change of chord belongs to the new one. */
export const ANTICIPATION_SECONDS = 0.08

/** The voices that a harmony adds to a track, each as a track with the same times and expression. */
export function harmonize(track: Track, harmony: string, tonalityAt: (seconds: number) => Tonality): Track[] {
  const harmonies = track.notes.map(({ startSeconds, endSeconds }) => {
    const { allowedNotes, chordNotes } = tonalityAt(Math.min(endSeconds, startSeconds + ANTICIPATION_SECONDS))
    return harmonyOf(harmony, 0, allowedNotes, chordNotes)
  })
  return Array.from({ length: harmonyOf(harmony, 0, 0, 0).voiceCount }, (_, voice) => {
    const keys = track.notes.map((note, i) => harmonyKey(note.key, voice, harmonies[i]))
    // A voice that stays on its key while the lead slurs has to strike it again.
    const moved = (note: Note, i: number): Note =>
      ({ ...note, key: keys[i], slurred: note.slurred && keys[i] !== keys[i - 1] })
    return { name: `${track.name} ${voice + 2}`, notes: track.notes.map(moved) }
  })
}
