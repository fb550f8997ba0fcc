// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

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
  /** Under MPE, the member channel that the note is to take. With 0, the encoder takes them in turn. */
  memberChannel: Int = 0
  // The rest go from 0 to 1.
  /** The effort at the note's peak, for its velocity. */
  peakEffort = 0
  effort = 0
  vowel = 0
  breathiness = 0
  roughness = 0
}
