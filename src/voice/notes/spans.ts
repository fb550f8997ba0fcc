// @core Compiled to WebAssembly, under the rules in docs/core.md.
// How long the things last that a voice does, and the faults of a pitch track. They hold live and for a take.

/** Nobody sings more than about eleven syllables a second. */
export const SYLLABLE_SECONDS = 0.09
/** A shorter hole in the pitch is a crack in the voice. If it is a consonant, the cues show that too. */
export const LONGEST_HOLE_SECONDS = 0.027
/** After this long without a pitch, the voice need only return to start a syllable. */
export const REST_SECONDS = 0.1
/** A slide of half a second is out of the bend's reach for less than this. A longer one is played as notes. */
export const LONG_SLIDE_SECONDS = 0.42
/** Further than a voice moves from one frame to the next. */
export const LEAP_SEMITONES = 2.5
const SLIP_SECONDS = 0.03
const OCTAVE_SLIP_SECONDS = 0.14

export function isOctave(leapSemitones: number): boolean {
  return Math.abs(Math.abs(leapSemitones) - 12) < LEAP_SEMITONES
}

/** How long a leap must last to be believed. An octave takes longer, since a creak doubles the period for a moment. */
export function slipSeconds(leapSemitones: number): number {
  return isOctave(leapSemitones) ? OCTAVE_SLIP_SECONDS : SLIP_SECONDS
}
