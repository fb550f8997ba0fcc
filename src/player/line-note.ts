// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

/** How many notes of a Score or a keyboard sound at once. */
export const MOST_LINES = 8

export enum Touch {
  /** The note is let go, and dies away. */
  Released,
  Held,
  /** The note is stopped short, since the next is about to be tongued or plucked. */
  Stopped,
}

/** The note that a Score or a keyboard has on one line at this instant. Its fields mean what a `Note`'s do. */
export class LineNote {
  touch: Touch = Touch.Released
  /** It changes with each new note. */
  serial = 0
  slurred = false
  key: Int = 60
  force = 0
  attack = 0
  /** Until the note is let go. A keyboard cannot tell, and gives Infinity. */
  remainingSeconds = Infinity
  /** NaN leaves the note's life to the player. */
  bendSemitones = NaN
  /** The part of the bend that is a deliberate scoop, fall or doit. */
  slideSemitones = 0
  vibrato = 0
  /** NaN leaves the note's shape to the player. */
  effort = NaN
  brightness = 0
  breathiness = 0
  roughness = 0
  /** NaN where there is no vowel. */
  vowel = NaN
  openness = NaN
}
