// @core Compiled to WebAssembly, under the rules in docs/core.md.
// A voice's measurements as a note's expression, each from 0 to 1. Live MIDI and a take's Score share them.
import { clamp, share } from '../dsp/math.js'
import type { NoteState } from '../midi/note-state.js'
import { BRIGHT_F2_HZ, DARK_F2_HZ } from '../score/vowel.js'
import type { VoiceFrame } from '../voice/frame.js'

/** A pressed voice sounds more forceful than a dull one of the same level, by about 1 dB. */
const EFFORT_PER_BRIGHTNESS = 0.03
/** The first formant of "oo" and of "ah". */
const SHUT_F1_HZ = 330
const OPEN_F1_HZ = 720

/** Effort joins the voice's level, on the singer's scale, with its spectral tilt. */
export function sungEffort(dynamics: number, brightness: number): number {
  return clamp(dynamics + EFFORT_PER_BRIGHTNESS * brightness || 0, 0, 1)
}

export function sungVowel(f2Hz: number): number {
  return clamp(Math.log(f2Hz / DARK_F2_HZ) / Math.log(BRIGHT_F2_HZ / DARK_F2_HZ), 0, 1)
}

export function sungOpenness(f1Hz: number): number {
  return share(f1Hz, SHUT_F1_HZ, OPEN_F1_HZ)
}

export function readExpression(frame: VoiceFrame, state: NoteState): void {
  state.effort = sungEffort(frame.dynamics, frame.brightness)
  state.vowel = sungVowel(frame.f2Hz)
  state.breathiness = frame.breathiness
  state.roughness = frame.roughness
}
