// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { hzToKey } from '../dsp/units.js'
import { Timbre } from '../envelope/target-envelope.js'
import type { Synth } from '../synth/synth.js'
import type { VoiceFrame } from '../voice/frame.js'
import { Cue, CueEvent } from './cue.js'
import { Intonation } from './intonation.js'
import { KeyFollower } from './key-follower.js'
import { OctaveFitter } from './octave-fitter.js'
import { type PlayerSetup, chosen } from './setup.js'

/** A timbre's weight is its periodicity to this power: at 0.9, as a hiss sets in, a fifth of a clear vowel's. */
const WEIGHT_POWER = 16
/** The analyser renews the harmonics every 11 ms of singing. Older ones are those of the last note's dying end. */
const STALE_SECONDS = 0.014

/** Makes a line's cues from a voice, frame by frame, as it is sung. */
export class SungLine {
  readonly cue = new Cue()
  readonly timbre = new Timbre()
  /** The octave at which the line is played. */
  octave = 0
  private readonly intonation: Intonation
  private readonly keys: KeyFollower
  private readonly fitter: OctaveFitter

  constructor(hopSeconds: number, private setup: PlayerSetup) {
    this.intonation = new Intonation(hopSeconds, setup)
    this.keys = new KeyFollower(hopSeconds)
    this.fitter = new OctaveFitter(hopSeconds)
  }

  configure(setup: PlayerSetup): void {
    this.setup = setup
    this.intonation.configure(setup)
  }

  /**
   * @param isPlayed False makes a rest of the frame, as under bypass.
   * @param synth The one that plays the line.
   */
  process(voice: VoiceFrame, isPlayed: boolean, synth: Synth): void {
    const { cue, setup, fitter } = this
    cue.event = CueEvent.None
    this.measureTimbre(voice)
    // One NaN would stay in the smoothers for the rest of the show, so such a frame only lets the note ring on.
    if (!isUsable(voice)) return
    cue.sounds = isPlayed && voice.promptPitchHz > 0
    this.readCharacter(voice)
    const sung = cue.sounds ? hzToKey(voice.promptPitchHz, setup.tuningHz) : 0
    if (cue.sounds) fitter.sing(sung, synth.map.homeKey)
    else fitter.rest()
    this.octave = setup.fitsOctave ? fitter.octave : chosen(setup.octave, synth.behaviour.octave)
    if (cue.sounds) this.readPitch(sung, voice.onset || !synth.canCarryOn)
  }

  private readPitch(sung: number, isNewNote: boolean): void {
    const { cue, keys, setup } = this
    if (isNewNote) keys.start(sung, setup.allowedNotes)
    else keys.process(sung, setup.allowedNotes)
    // The voice's own curve already leads from note to note.
    if (isNewNote || setup.inflection < 1) cue.event = keys.event
    cue.key = keys.key
    cue.doubt = keys.doubt
    cue.slideSemitones = keys.slideSemitones
    cue.pitch = this.intonation.process(sung, isNewNote)
    cue.shiftSemitones = 12 * this.octave + setup.shiftSemitones
  }

  private readCharacter(voice: VoiceFrame): void {
    const { cue } = this
    cue.dynamics = voice.dynamics
    cue.expectedDynamics = voice.expectedDynamics
    cue.attackUnvoiceness = voice.attackUnvoiceness
    cue.attackSharpness = voice.attackSharpness
    cue.brightness = voice.brightness
    cue.breathiness = voice.breathiness
    cue.roughness = voice.roughness
    cue.f1Hz = voice.f1Hz
    cue.f2Hz = voice.f2Hz
  }

  private measureTimbre(voice: VoiceFrame): void {
    const { timbre } = this
    const isFresh = voice.harmonicCount > 0 && voice.knownAtSeconds - voice.harmonicsAtSeconds < STALE_SECONDS
    timbre.levelsDb = voice.harmonicsDb
    timbre.count = voice.harmonicCount
    timbre.pitchHz = voice.harmonicsPitchHz
    timbre.weight = isFresh && voice.promptPitchHz > 0 ? voice.periodicity ** WEIGHT_POWER : 0
  }
}

function isUsable(voice: VoiceFrame): boolean {
  const levels = voice.dynamics + voice.expectedDynamics + voice.attackSharpness + voice.attackUnvoiceness
  const timbre = voice.f1Hz + voice.f2Hz + voice.brightness + voice.breathiness + voice.roughness
  return Number.isFinite(voice.promptPitchHz + levels + timbre)
}
