// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { MORPH_METHODS } from '../envelope/interpolator.js'
import { CONCERT_A_HZ, hzToKey } from '../dsp/units.js'
import { HORN_MUTES, HornMute } from '../synth/horn-mute.js'
import { type Harmony, harmonyOf, itemsOf } from './harmony.js'
import { MORPH_FEATURES, MorphFeature } from './morph-feature.js'
import type { PlayerSettings } from './settings.js'

export type SungVowels = Record<'a' | 'u', { f1Hz: number }>

const USUAL_VOWELS: SungVowels = { u: { f1Hz: 330 }, a: { f1Hz: 720 } }

/** The `PlayerSettings`, which say what each field means, as plain numbers. NaN leaves a choice to the instrument. */
export interface PlayerSetup {
  /** Whether notes play the instrument, in place of the voice. */
  playsNotes: boolean
  octave: number
  fitsOctave: boolean
  tuningHz: number
  /** The transposition, and how far the tuning's A lies above 440 Hz. */
  shiftSemitones: number
  inflection: number
  harmony: Harmony
  hornMute: HornMute
  /** The keys to snap to, as a mask. */
  allowedNotes: Int
  snapStrength: number
  snapMs: number
  frets: boolean
  morph: number
  /** A place in `MORPH_METHODS`. */
  morphMethod: Int
  morphFollows: MorphFeature
  morphFollowDepth: number
  sharpness: number
  brightness: number
  breath: number
  growl: number
  plunger: number
  vowelShade: number
  /** The first formants of "oo" and of "ah", which shut and open a plunger. */
  closedF1Hz: number
  openF1Hz: number
}

/** What the players need to know that is no setting. */
export interface Occasion {
  /** The notes of the scale or chord, and those of the chord alone, as masks. */
  allowedNotes: number
  chordNotes: number
  playsNotes: boolean
  transposeSemitones: number
  /** A singer's own, in place of those of most voices. */
  vowels?: SungVowels
}

export function playerSetup(settings: PlayerSettings & { tuningHz: number }, occasion: Occasion): PlayerSetup {
  const { allowedNotes, chordNotes, playsNotes, transposeSemitones, vowels } = occasion
  const { octave, inflection, hornMute, tuningHz, snapStrength, snapMs, frets } = settings
  const { morph, morphFollows, morphFollowDepth } = settings
  const { u, a } = vowels !== undefined && vowels.a.f1Hz > vowels.u.f1Hz ? vowels : USUAL_VOWELS
  return {
    playsNotes, inflection, tuningHz, allowedNotes, snapStrength, snapMs, frets, morph, morphFollowDepth,
    octave: typeof octave === 'number' ? octave : NaN,
    fitsOctave: octave === 'auto',
    shiftSemitones: transposeSemitones + hzToKey(tuningHz) - hzToKey(CONCERT_A_HZ),
    harmony: harmonyOf(settings.harmony, itemsOf(settings.section).length, allowedNotes, chordNotes),
    hornMute: hornMute === null ? HornMute.None : HORN_MUTES.indexOf(hornMute),
    morphMethod: MORPH_METHODS.indexOf(settings.morphMethod),
    morphFollows: morphFollows === null ? MorphFeature.None : MORPH_FEATURES.indexOf(morphFollows),
    sharpness: settings.sharpness ?? NaN,
    brightness: settings.brightness ?? NaN,
    breath: settings.breath ?? NaN,
    growl: settings.growl ?? NaN,
    plunger: settings.plunger ?? NaN,
    vowelShade: settings.vowelShade ?? NaN,
    closedF1Hz: u.f1Hz,
    openF1Hz: a.f1Hz,
  }
}

/** A setup's value, or the instrument's own where the setup leaves the choice to it. */
export function chosen(setting: number, instruments: number): number {
  return Number.isNaN(setting) ? instruments : setting
}
