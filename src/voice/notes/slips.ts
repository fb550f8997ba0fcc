// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Faults in a pitch track that make no note, live or from a take.

/** A shorter hole in the pitch is a crack in the voice. If it is a consonant, the level shows that too. */
export const LONGEST_HOLE_SECONDS = 0.027
/** Further than a voice moves from one frame to the next. */
export const LEAP_SEMITONES = 2.5
/** A creak doubles the period for a moment, so a leap of an octave is believed only once it has lasted this long. */
export const OCTAVE_SLIP_SECONDS = 0.14

export function isOctave(semitones: number): boolean {
  return Math.abs(Math.abs(semitones) - 12) < 1
}
