// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { VoiceFrame } from '../voice/frame.js'

/** What the instrument is to be doing at one instant, before it becomes messages. It is rewritten in place. */
export class NoteState {
  sounding = false
  /** A note starts at this instant. */
  starts = false
  /** The note is joined to the last one, on the same syllable. */
  slurred = false
  /** A whole key, before transposition. */
  key: Int = 0
  bendSemitones = 0
  // The rest go from 0 to 1.
  /** The effort at the note's peak, for its velocity. */
  peakEffort = 0
  effort = 0
  vowel = 0
  breathiness = 0
  roughness = 0
}

/** A pressed voice sounds more forceful than a dull one of the same level, by about 1 dB. */
export const EFFORT_PER_BRIGHTNESS = 0.03
/** The second formant of "oo" and of "ee", between a man's and a woman's. */
const DARK_F2_HZ = 800
const BRIGHT_F2_HZ = 2400

/** Reads the continuous controls. Effort joins the excitation's level, on the singer's scale, with its tilt. */
export function readExpression(frame: VoiceFrame, state: NoteState): void {
  state.effort = Math.max(0, Math.min(1, frame.dynamics + EFFORT_PER_BRIGHTNESS * frame.brightness || 0))
  state.vowel = Math.max(0, Math.min(1, Math.log(frame.f2Hz / DARK_F2_HZ) / Math.log(BRIGHT_F2_HZ / DARK_F2_HZ)))
  state.breathiness = frame.breathiness
  state.roughness = frame.roughness
}
