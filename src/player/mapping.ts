// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp, share, smoothing } from '../dsp/math.js'
import type { Behaviour } from '../instrument/behaviour.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Gesture } from '../synth/gesture.js'
import { MorphFeature, type PlayerSetup, chosen } from './setup.js'

/** The voice's timbre is measured every 10 ms or so, and wavers; a hand on a mute moves no faster than this. */
const TIMBRE_SECONDS = 0.025
/** The full depth of each mapping. */
const TILT_DB_PER_OCTAVE = 3
const BREATH_DB = 30
const SHARPNESS_ATTACK = 0.5
/** A clear voice measures up to this much breathiness or roughness, which must not be heard. */
const CLEAR_VOICE = 0.15

/** Maps the voice's level and character to a gesture, as deeply as the settings or else the instrument say. */
export class Mapping {
  private readonly step: number
  private openness = 0.5

  constructor(hopSeconds: number, public setup: PlayerSetup) {
    this.step = smoothing(hopSeconds, TIMBRE_SECONDS)
  }

  /** At the start of a note: a consonant makes a hard attack, and a steep rise a harder one. */
  attack(voice: VoiceFrame, behaviour: Behaviour, gesture: Gesture): void {
    const sharpness = chosen(this.setup.sharpness, behaviour.sharpness) * SHARPNESS_ATTACK * voice.attackSharpness
    gesture.attack = sharpness + (1 - sharpness) * voice.attackUnvoiceness
  }

  /** While the voice sounds. */
  follow(voice: VoiceFrame, behaviour: Behaviour, gesture: Gesture): void {
    const { step, setup } = this
    gesture.voice = voice
    gesture.dynamics = voice.dynamics
    gesture.expectedDynamics = voice.expectedDynamics
    if (voice.f1Hz > 0) {
      gesture.f1Hz += step * (voice.f1Hz - gesture.f1Hz)
      gesture.f2Hz += step * (voice.f2Hz - gesture.f2Hz)
    }
    this.openness = share(gesture.f1Hz, setup.closedF1Hz, setup.openF1Hz)
    const tilt = chosen(setup.brightness, behaviour.brightness) * TILT_DB_PER_OCTAVE * voice.brightness
    const breath = chosen(setup.breath, behaviour.breath) * share(voice.breathiness, CLEAR_VOICE, 1)
    const growl = chosen(setup.growl, behaviour.growl) * share(voice.roughness, CLEAR_VOICE, 1)
    const plunger = chosen(setup.plunger, behaviour.plunger) * (1 - this.openness)
    gesture.tiltDbPerOctave += step * (tilt - gesture.tiltDbPerOctave)
    gesture.breathDb += step * (BREATH_DB * breath - gesture.breathDb)
    gesture.growl += step * (growl - gesture.growl)
    gesture.plunger += step * (plunger - gesture.plunger)
    gesture.vowelShade += step * (chosen(setup.vowelShade, behaviour.vowelShade) - gesture.vowelShade)
  }

  /** At every frame, sung or not, so that a slider moved in a rest is in place for the next note. */
  morph(voice: VoiceFrame, gesture: Gesture): void {
    const { morph, morphFollowDepth, morphMethod } = this.setup
    const wanted = clamp(morph + morphFollowDepth * clamp(this.followedFeature(voice, gesture), 0, 1), 0, 1)
    gesture.morph += this.step * (wanted - gesture.morph)
    gesture.morphMethod = morphMethod
  }

  private followedFeature(voice: VoiceFrame, gesture: Gesture): number {
    switch (this.setup.morphFollows) {
      case MorphFeature.Dynamics: return gesture.dynamics
      case MorphFeature.Brightness: return (voice.brightness + 1) / 2
      case MorphFeature.Breathiness: return voice.breathiness
      case MorphFeature.Roughness: return voice.roughness
      case MorphFeature.Openness: return this.openness
      default: return 0
    }
  }
}
