// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Timbre } from '../envelope/target-envelope.js'
import { HornMute } from './horn-mute.js'

/** What the player asks of the instrument at one instant, in the instrument's terms. */
export class Gesture {
  /** The sounding pitch, against A = 440 Hz. */
  key = 60
  /** 0 is soft and 1 loud. Below 0 as a note dies. */
  dynamics = 0.5
  /** The peak that the note is expected to reach. */
  expectedDynamics = 0.5
  /** The hardness of the note's attack, on the scale of the templates' labels. */
  attack = 0

  tiltDbPerOctave = 0
  /** Added to the residual. */
  breathDb = 0
  /** These three run from 0, which changes nothing, to 1. */
  growl = 0
  plunger = 0
  vowelShade = 0
  /** Where the vowel shades the tone. */
  f1Hz = 500
  f2Hz = 1500
  hornMute: HornMute = HornMute.None

  morph = 0
  /** A place in `MORPH_METHODS`. */
  morphMethod: Int = 0
  /** What the morph moves toward. */
  target = new Timbre()
}
