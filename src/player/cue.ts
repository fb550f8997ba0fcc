// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

export enum CueEvent {
  None,
  /** A note is tongued or plucked. */
  Start,
  /** The line moves to another note with no new attack. */
  Slur,
  /** The note that has just begun was meant to be on another key. */
  Correction,
  /** The note is stopped short, as the tongue or a finger does just before the next one. */
  Stop,
}

/** What is meant at one instant of one line of music, be it sung, written or keyed. It is rewritten in place. */
export class Cue {
  sounds = false
  event: CueEvent = CueEvent.None
  /** The note that is meant. */
  key: Int = 60
  /** From 0 to 1: how far the key is still a guess, so that the pitch itself is the better guide. */
  doubt = 0
  /** The pitch as it is sung or bent, as a fractional key. */
  pitch = 60
  /** The part of the way from the key to the pitch that is a deliberate scoop, fall or doit. */
  slideSemitones = 0
  /** From those to the sounding pitch: octave, transposition and tuning. */
  shiftSemitones = 0
  /** These mean what a `VoiceFrame`'s do. */
  dynamics = 0
  expectedDynamics = 0
  attackUnvoiceness = 0
  attackSharpness = 0
  brightness = 0
  breathiness = 0
  roughness = 0
  /** Both are 0 where there is no vowel. */
  f1Hz = 0
  f2Hz = 0

  copy(other: Cue): void {
    this.sounds = other.sounds
    this.event = other.event
    this.key = other.key
    this.doubt = other.doubt
    this.pitch = other.pitch
    this.slideSemitones = other.slideSemitones
    this.shiftSemitones = other.shiftSemitones
    this.dynamics = other.dynamics
    this.expectedDynamics = other.expectedDynamics
    this.attackUnvoiceness = other.attackUnvoiceness
    this.attackSharpness = other.attackSharpness
    this.brightness = other.brightness
    this.breathiness = other.breathiness
    this.roughness = other.roughness
    this.f1Hz = other.f1Hz
    this.f2Hz = other.f2Hz
  }
}
