import type { Consonant } from './consonants.js'
import type { Formants, Vowel } from './vocal-tract.js'

/** A constant, or a function of the seconds since the note's start. */
export type Contour<Value = number> = Value | ((seconds: number) => Value)

/** One syllable. A slide, a vibrato or a melisma is a curve within it. */
export interface SungNote {
  /** Voicing begins here, and has died away by `endSeconds`. */
  startSeconds: number
  endSeconds: number
  pitchHz: Contour
  /** RMS against full scale, whatever the pitch and the vowel. -20 by default. */
  levelDb?: Contour
  /** 'a' by default. */
  vowel?: Contour<Vowel | Formants>
  /** The time to rise to full level, 0.015 by default. */
  attackSeconds?: number
  /** The time to fall silent, 0.03 by default. */
  releaseSeconds?: number
  /** Sounds just before `startSeconds`. */
  consonant?: Consonant
  /** 0 is clear (the default), and at 1 the breath is half as strong as the tone. */
  breathiness?: Contour
  /** 0 is smooth (the default), and 1 a growl: cycles that alternate in strength and vary in length. */
  roughness?: Contour
  /** Added to an ordinary voice's tilt: -4 is dull, 4 pressed. */
  tiltDbPerOctave?: Contour
}

export const USUAL_LEVEL_DB = -20

export function valueAt<Value extends number | Vowel | Formants>(curve: Contour<Value>, seconds: number): Value {
  return typeof curve === 'function' ? curve(seconds) : curve
}

/** From 0 to 1, starting and ending gently. */
export function eased(part: number): number {
  return 0.5 - 0.5 * Math.cos(Math.PI * part)
}
