// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Sets of notes. A set is a mask of twelve bits, with C as the lowest.
import type { Int } from '../wasm/int.js'

export const NOTE_NAMES = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const

/** Semitones above the key note. */
export const SCALES = {
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic-minor': [0, 2, 3, 5, 7, 9, 11],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  locrian: [0, 1, 3, 5, 6, 8, 10],
  pentatonic: [0, 2, 4, 7, 9],
  'minor-pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
  bebop: [0, 2, 4, 5, 7, 9, 10, 11],
  'whole-tone': [0, 2, 4, 6, 8, 10],
  diminished: [0, 2, 3, 5, 6, 8, 9, 11],
} as const
export type ScaleName = keyof typeof SCALES

/** Semitones above the root, by the symbol that follows it. */
export const CHORDS: ReadonlyMap<string, readonly number[]> = new Map([
  ['', [0, 4, 7]],
  ['maj', [0, 4, 7]],
  ['m', [0, 3, 7]],
  ['min', [0, 3, 7]],
  ['dim', [0, 3, 6]],
  ['aug', [0, 4, 8]],
  ['5', [0, 7]],
  ['sus2', [0, 2, 7]],
  ['sus4', [0, 5, 7]],
  ['6', [0, 4, 7, 9]],
  ['m6', [0, 3, 7, 9]],
  ['7', [0, 4, 7, 10]],
  ['maj7', [0, 4, 7, 11]],
  ['m7', [0, 3, 7, 10]],
  ['m7b5', [0, 3, 6, 10]],
  ['dim7', [0, 3, 6, 9]],
  ['mmaj7', [0, 3, 7, 11]],
  ['7sus4', [0, 5, 7, 10]],
  ['add9', [0, 2, 4, 7]],
  ['9', [0, 2, 4, 7, 10]],
  ['maj9', [0, 2, 4, 7, 11]],
  ['m9', [0, 2, 3, 7, 10]],
  ['7b9', [0, 1, 4, 7, 10]],
  ['7#9', [0, 3, 4, 7, 10]],
  ['m11', [0, 2, 3, 5, 7, 10]],
  ['13', [0, 2, 4, 7, 9, 10]],
])

export const ALL_NOTES = 0xfff
/** No snapping at all. */
export const NO_NOTES = 0

const LETTERS = 'C.D.EF.G.A.B'
const ROOT = /^([A-Ga-g])([#b♯♭]?)(.*)$/

/** Splits 'Bbm7' into its pitch class and 'm7'. */
export function parseRoot(text: string): { pitchClass: number; rest: string } | undefined {
  const [, letter, accidental, rest] = ROOT.exec(text) ?? []
  if (letter === undefined) return undefined
  const shift = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1
  return { pitchClass: (LETTERS.indexOf(letter.toUpperCase()) + shift + 12) % 12, rest }
}

export function maskOf(root: number, semitones: readonly number[]): number {
  return semitones.reduce((mask, step) => mask | (1 << ((root + step) % 12)), 0)
}

export function chordMask(symbol: string): number | undefined {
  const root = parseRoot(symbol)
  const steps = root && CHORDS.get(root.rest)
  return root && steps && maskOf(root.pitchClass, steps)
}

/** The notes that these settings snap to. A chord wins over a scale. */
export function allowedNotes({
  key,
  scale,
  chord,
}: {
  key: string | null
  scale: ScaleName | null
  chord: string | null
}): number {
  if (chord !== null) return chordMask(chord) ?? NO_NOTES
  if (key === null && scale === null) return NO_NOTES
  return maskOf(parseRoot(key ?? 'C')?.pitchClass ?? 0, SCALES[scale ?? 'major'])
}

export function isAllowed(key: Int, mask: Int): boolean {
  return ((mask >> (((key % 12) + 12) % 12)) & 1) === 1
}

/** The nearest whole key in the set, or the nearest of all when the set is empty. */
export function nearestAllowedKey(key: number, mask: Int): Int {
  const nearest = Math.round(key) | 0
  const side = key < nearest ? -1 : 1
  for (let steps = 0; steps <= 6; steps++) {
    if (isAllowed(nearest + side * steps, mask)) return nearest + side * steps
    if (isAllowed(nearest - side * steps, mask)) return nearest - side * steps
  }
  return nearest
}

/** As 'Bb3', with middle C as C4. */
export function noteName(key: number): string {
  const nearest = Math.round(key)
  return `${NOTE_NAMES[((nearest % 12) + 12) % 12]}${Math.floor(nearest / 12) - 1}`
}
