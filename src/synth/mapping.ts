import { clamp, share, smoothing } from '../dsp/math.js'
import type { Drive } from '../instrument/drive.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Gesture } from './gesture.js'
import type { SynthSettings } from './settings.js'

/** The voice's timbre is measured every 10 ms or so, and wavers; a hand on a mute moves no faster than this. */
const TIMBRE_SECONDS = 0.025
/** The full depth of each mapping. */
const TILT_DB_PER_OCTAVE = 3
const BREATH_DB = 30
const SHARPNESS_ATTACK = 0.5
/** A clear voice measures up to this much breathiness or roughness, which must not be heard. */
const CLEAR_VOICE = 0.15
/** The first formant of "oo" and of "ah", for most voices. */
const CLOSED_F1_HZ = 330
const OPEN_F1_HZ = 720

export type SungVowels = Record<'a' | 'u', { f1Hz: number }>

const DEPTHS = ['sharpness', 'brightness', 'breath', 'growl', 'plunger', 'vowelShade'] as const

/** Maps the voice's level and character to a gesture, as deeply as the settings or else the instrument say. */
export class Mapping {
  private readonly step: number
  private readonly depths = { sharpness: NaN, brightness: NaN, breath: NaN, growl: NaN, plunger: NaN, vowelShade: NaN }
  private closedF1Hz = CLOSED_F1_HZ
  private openF1Hz = OPEN_F1_HZ
  private openness = 0.5

  constructor(hopSeconds: number) {
    this.step = smoothing(hopSeconds, TIMBRE_SECONDS)
  }

  configure(drive: Drive, settings: SynthSettings): void {
    for (const name of DEPTHS) this.depths[name] = settings[name] ?? drive[name]
  }

  /** Takes a singer's own "oo" and "ah" as shut and open, or with nothing those of most voices. */
  setVowels(vowels: SungVowels | undefined): void {
    const isUsable = vowels !== undefined && vowels.a.f1Hz > vowels.u.f1Hz
    this.closedF1Hz = isUsable ? vowels.u.f1Hz : CLOSED_F1_HZ
    this.openF1Hz = isUsable ? vowels.a.f1Hz : OPEN_F1_HZ
  }

  /** At the start of a note: a consonant makes a hard attack, and a steep rise a harder one. */
  attack(voice: VoiceFrame, gesture: Gesture): void {
    const sharpness = this.depths.sharpness * SHARPNESS_ATTACK * voice.attackSharpness
    gesture.attack = sharpness + (1 - sharpness) * voice.attackUnvoiceness
  }

  /** While the voice sounds. */
  follow(voice: VoiceFrame, gesture: Gesture): void {
    const { step, depths } = this
    gesture.voice = voice
    gesture.dynamics = voice.dynamics
    gesture.expectedDynamics = voice.expectedDynamics
    if (voice.f1Hz > 0) {
      gesture.f1Hz += step * (voice.f1Hz - gesture.f1Hz)
      gesture.f2Hz += step * (voice.f2Hz - gesture.f2Hz)
    }
    this.openness = share(gesture.f1Hz, this.closedF1Hz, this.openF1Hz)
    const tilt = depths.brightness * TILT_DB_PER_OCTAVE * voice.brightness
    const breath = depths.breath * share(voice.breathiness, CLEAR_VOICE, 1)
    const growl = depths.growl * share(voice.roughness, CLEAR_VOICE, 1)
    const plunger = depths.plunger * (1 - this.openness)
    gesture.tiltDbPerOctave += step * (tilt - gesture.tiltDbPerOctave)
    gesture.breathDb += step * (BREATH_DB * breath - gesture.breathDb)
    gesture.growl += step * (growl - gesture.growl)
    gesture.plunger += step * (plunger - gesture.plunger)
    gesture.vowelShade += step * (depths.vowelShade - gesture.vowelShade)
  }

  /** At every frame, sung or not, so that a slider moved in a rest is in place for the next note. */
  morph(voice: VoiceFrame, settings: SynthSettings, gesture: Gesture): void {
    let feature = 0
    if (settings.morphFollows === 'dynamics') feature = gesture.dynamics
    else if (settings.morphFollows === 'brightness') feature = (voice.brightness + 1) / 2
    else if (settings.morphFollows === 'breathiness') feature = voice.breathiness
    else if (settings.morphFollows === 'roughness') feature = voice.roughness
    else if (settings.morphFollows === 'openness') feature = this.openness
    const wanted = clamp(settings.morph + settings.morphFollowDepth * clamp(feature, 0, 1), 0, 1)
    gesture.morph += this.step * (wanted - gesture.morph)
    gesture.morphMethod = settings.morphMethod
  }
}
