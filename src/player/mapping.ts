// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, share, smoothing } from '../dsp/math.js'
import type { Behaviour } from '../instrument/behaviour.js'
import type { Gesture } from '../synth/gesture.js'
import type { Cue } from './cue.js'
import { MorphFeature } from './morph-feature.js'
import { type PlayerSetup, chosen } from './setup.js'

/** The voice's timbre is measured every 10 ms or so, and wavers; a hand on a mute moves no faster than this. */
const TIMBRE_SECONDS = 0.025
/** The full depth of each mapping. */
const TILT_DB_PER_OCTAVE = 3
const BREATH_DB = 30
const SHARPNESS_ATTACK = 0.5
/** A clear voice measures up to this much breathiness or roughness, which must not be heard. */
const CLEAR_VOICE = 0.15

/** Maps a cue's level and character to a gesture, as deeply as the settings or else the instrument say. */
export class Mapping {
  private readonly step: number
  private openness = 0.5

  constructor(hopSeconds: number, public setup: PlayerSetup) {
    this.step = smoothing(hopSeconds, TIMBRE_SECONDS)
  }

  /** At the start of a note: a consonant makes a hard attack, and a steep rise a harder one. */
  attack(cue: Cue, behaviour: Behaviour, gesture: Gesture): void {
    const sharpness = chosen(this.setup.sharpness, behaviour.sharpness) * SHARPNESS_ATTACK * cue.attackSharpness
    gesture.attack = sharpness + (1 - sharpness) * cue.attackUnvoiceness
  }

  /** While the line sounds. */
  follow(cue: Cue, behaviour: Behaviour, gesture: Gesture): void {
    const { step, setup } = this
    gesture.dynamics = cue.dynamics
    gesture.expectedDynamics = cue.expectedDynamics
    const hasVowel = cue.f1Hz > 0
    if (hasVowel) {
      gesture.f1Hz += step * (cue.f1Hz - gesture.f1Hz)
      gesture.f2Hz += step * (cue.f2Hz - gesture.f2Hz)
    }
    this.openness = hasVowel ? share(gesture.f1Hz, setup.closedF1Hz, setup.openF1Hz) : 1
    const tilt = chosen(setup.brightness, behaviour.brightness) * TILT_DB_PER_OCTAVE * cue.brightness
    const breath = chosen(setup.breath, behaviour.breath) * share(cue.breathiness, CLEAR_VOICE, 1)
    const growl = chosen(setup.growl, behaviour.growl) * share(cue.roughness, CLEAR_VOICE, 1)
    const plunger = chosen(setup.plunger, behaviour.plunger) * (1 - this.openness)
    const shade = hasVowel ? chosen(setup.vowelShade, behaviour.vowelShade) : 0
    gesture.tiltDbPerOctave += step * (tilt - gesture.tiltDbPerOctave)
    gesture.breathDb += step * (BREATH_DB * breath - gesture.breathDb)
    gesture.growl += step * (growl - gesture.growl)
    gesture.plunger += step * (plunger - gesture.plunger)
    gesture.vowelShade += step * (shade - gesture.vowelShade)
  }

  /** At every hop, in a rest too, so that a slider moved in a rest is in place for the next note. */
  morph(cue: Cue, gesture: Gesture): void {
    const { morph, morphFollowDepth, morphMethod } = this.setup
    const wanted = clamp(morph + morphFollowDepth * clamp(this.followedFeature(cue, gesture), 0, 1), 0, 1)
    gesture.morph += this.step * (wanted - gesture.morph)
    gesture.morphMethod = morphMethod
  }

  private followedFeature(cue: Cue, gesture: Gesture): number {
    switch (this.setup.morphFollows) {
      case MorphFeature.Dynamics: return gesture.dynamics
      case MorphFeature.Brightness: return (cue.brightness + 1) / 2
      case MorphFeature.Breathiness: return cue.breathiness
      case MorphFeature.Roughness: return cue.roughness
      case MorphFeature.Openness: return this.openness
      default: return 0
    }
  }
}
