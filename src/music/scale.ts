// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Sets of notes. A set is a mask of twelve bits, with C as the lowest.
import type { Int } from '../wasm/int.js'

export const NOTE_NAMES = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const

export const ALL_NOTES = 0xfff
/** No snapping at all. */
export const NO_NOTES = 0
/** C major. */
export const WHITE_KEYS = 0xab5

const LETTERS = 'C.D.EF.G.A.B'
const ROOT = /^([A-Ga-g])([#b♯♭]?)(.*)$/

/** Splits 'Bbm7' into its note and 'm7'. `alter` is 1 for a sharp and -1 for a flat. */
export function parseRoot(
  text: string,
): { letter: string; alter: number; pitchClass: number; rest: string } | undefined {
  const [, typed, accidental, rest] = ROOT.exec(text) ?? []
  if (typed === undefined) return undefined
  const letter = typed.toUpperCase()
  const alter = accidental === '' ? 0 : '#♯'.includes(accidental) ? 1 : -1
  return { letter, alter, pitchClass: (LETTERS.indexOf(letter) + alter + 12) % 12, rest }
}

export const PITCH_CLASSES: readonly number[] = Array.from({ length: 12 }, (_, pitchClass) => pitchClass)

export function maskOf(root: number, semitones: readonly number[]): number {
  return semitones.reduce((mask, step) => mask | (1 << ((root + step) % 12)), 0)
}

/** The set moved up by some semitones. */
export function maskAbove(mask: Int, semitones: Int): Int {
  const shift = ((semitones % 12) + 12) % 12
  return ((mask << shift) | (mask >> (12 - shift))) & ALL_NOTES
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
