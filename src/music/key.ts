// Keys and scales by name, and the notes that the settings allow.
import { get as scaleType } from '@tonaljs/scale-type'
import { chordMask, maskOfChroma } from './chord.js'
import { NO_NOTES, maskAbove, parseRoot } from './scale.js'

/** Tonal's names, with hyphens for spaces. A menu offers them in this order. */
export const SCALE_NAMES = [
  'chromatic', 'major', 'minor', 'harmonic-minor', 'melodic-minor', 'dorian', 'phrygian', 'lydian', 'mixolydian',
  'locrian', 'pentatonic', 'minor-pentatonic', 'blues', 'bebop', 'whole-tone', 'diminished', 'altered',
  'lydian-dominant', 'phrygian-dominant', 'dominant-diminished', 'half-diminished', 'major-blues',
] as const
export type ScaleName = (typeof SCALE_NAMES)[number]

export interface KeySettings {
  key: string | null
  scale: ScaleName | null
  chord: string | null
}

export interface Key {
  /** A pitch class. */
  tonic: number
  /** The tonic as it was spelt, in fifths above C: 6 for F# and -6 for Gb. */
  tonicFifths: number
  /** The scale, as a mask. */
  notes: number
}

const LONGEST_KEY = 40
const SHORT_MODES = new Map([
  ['', 'major'], ['M', 'major'], ['maj', 'major'], ['m', 'minor'], ['mi', 'minor'], ['min', 'minor'], ['-', 'minor'],
])

/** The notes of any scale that tonal knows, or `NO_NOTES`. */
export function scaleMask(tonic: number, name: string): number {
  const type = [name, name.replaceAll('-', ' ')].map((words) => scaleType(words)).find(({ empty }) => !empty)
  // Tonal would take a number as a set of notes.
  return type === undefined || /^\d/.test(name) ? NO_NOTES : maskAbove(maskOfChroma(type.chroma), tonic)
}

/**
 * Reads 'Bb', 'F#m', 'E-flat minor' or 'D dorian'.
 * @param scale Stands in place of the mode in the text.
 */
export function parseKey(text: string, scale: ScaleName | null = null): Key | undefined {
  if (text.length > LONGEST_KEY) return undefined
  const root = parseRoot(text.trim().replace(/[ -]?flat\b/i, 'b').replace(/[ -]?sharp\b/i, '#'))
  if (root === undefined) return undefined
  const mode = root.rest.replace(/^-(?=.)/, '').trim()
  const named = SHORT_MODES.get(mode) ?? SHORT_MODES.get(mode.toLowerCase()) ?? mode.toLowerCase()
  if (scaleMask(root.pitchClass, named) === NO_NOTES) return undefined
  return {
    tonic: root.pitchClass,
    tonicFifths: 'FCGDAEB'.indexOf(root.letter) - 1 + 7 * root.alter,
    notes: scaleMask(root.pitchClass, scale ?? named),
  }
}

/** The key that `--key` and `--scale` name, if either is given. */
export function keyOf({ key, scale }: Pick<KeySettings, 'key' | 'scale'>): Key | undefined {
  return key === null && scale === null ? undefined : parseKey(key ?? 'C', scale)
}

/** The notes that these settings snap to. A chord wins over a scale. */
export function allowedNotes(settings: KeySettings): number {
  return (settings.chord === null ? keyOf(settings)?.notes : chordMask(settings.chord)) ?? NO_NOTES
}
