// Small readings of notes, and changes to them, that the functions on whole scores share.
import { median } from '../dsp/math.js'
import type { Meter, Note, Score, Track } from './score.js'

export const lengthSeconds = (note: Note): number => note.endSeconds - note.startSeconds

/** A bar's length in quarter notes. */
export const barBeats = ({ count, unit }: Meter): number => (4 * count) / unit

export const byStart = (a: Note, b: Note): number => a.startSeconds - b.startSeconds

export function retimed(note: Note, at: (seconds: number) => number): Note {
  return { ...note, startSeconds: at(note.startSeconds), endSeconds: at(note.endSeconds) }
}

/** The fractional key at which a note settles. */
export function heldPitch({ key, centreSemitones, curves: { bendSemitones } }: Note): number {
  return key + (centreSemitones ?? (bendSemitones ? median(bendSemitones.values) : 0))
}

/** Moves a note so that it settles `centreSemitones` from `key`. Its bend keeps its shape. */
export function withKey(note: Note, key: number, centreSemitones: number): Note {
  const bend = note.curves.bendSemitones
  if (bend === undefined) return { ...note, key }
  const shift = centreSemitones - (heldPitch(note) - note.key)
  const bendSemitones = { ...bend, values: bend.values.map((value) => value + shift) }
  return { ...note, key, centreSemitones, curves: { ...note.curves, bendSemitones } }
}

export function withNotes(score: Score, notesOf: (track: Track) => readonly Note[]): Score {
  return { ...score, tracks: score.tracks.map((track) => ({ ...track, notes: notesOf(track) })) }
}

/** Parts a track into lines that each play one note at a time. A slur stays in its line, and each drum has its own. */
export function linesOf({ notes, isDrums }: Track): Note[][] {
  const lines: Note[][] = []
  for (const note of notes) {
    const lastOf = (line: Note[]): Note => line[line.length - 1]
    const free = lines.filter((line) => lastOf(line).endSeconds <= note.startSeconds)
    const line = isDrums
      ? lines.find((line) => line[0].key === note.key)
      : ((note.slurred ? free.find((line) => lastOf(line).endSeconds === note.startSeconds) : undefined) ?? free[0])
    if (line === undefined) {
      lines.push([note])
      continue
    }
    // A drum that is struck again is cut short.
    const last = lastOf(line)
    if (last.endSeconds > note.startSeconds) line[line.length - 1] = { ...last, endSeconds: note.startSeconds }
    line.push(note)
  }
  return lines
}
