// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Random } from '../dsp/random.js'
import type { Gesture } from './gesture.js'

/** A throat's flutter lies at 30 to 50 Hz, and is never even. */
const RATE_HZ = 40
const RATE_SPREAD = 0.5
/** At full depth. */
const GAIN_SWING = 0.85
const PITCH_SWING = 0.012
/** A flutter of a thousandth of a dB cannot be heard, and is not worked out. */
const LEAST_GROWL = 1e-4

/** The fast, uneven flutter of level and pitch that a player makes by growling into the horn. */
export class Growl {
  /** Factors for the note's gain and pitch, about 1. */
  gain = 1
  pitch = 1
  private turns = 0
  private readonly random: Random

  constructor(private readonly hopSeconds: number, seed: Int) {
    this.random = new Random(seed)
  }

  process({ growl }: Gesture): void {
    this.turns += this.hopSeconds * RATE_HZ * (1 + RATE_SPREAD * this.random.nextSigned())
    if (this.turns >= 1) this.turns--
    const swing = growl < LEAST_GROWL ? 0 : growl * Math.sin(2 * Math.PI * this.turns)
    this.gain = 1 + GAIN_SWING * swing
    this.pitch = 1 + PITCH_SWING * swing
  }
}
