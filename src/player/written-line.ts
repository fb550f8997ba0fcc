// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { mix, share, smoothing } from '../dsp/math.js'
import type { Behaviour } from '../instrument/behaviour.js'
import { BRIGHT_F2_HZ, DARK_F2_HZ } from '../score/vowel.js'
import { Cue, CueEvent } from './cue.js'
import { LineNote, Touch } from './line-note.js'
import { type PlayerSetup, chosen } from './setup.js'

// Sizes are in dynamics, of which 0.1 is about 3 dB.
/** The tongue leaves the reed or the lips, and the air comes up from this far down. */
const TONGUE_DYNAMICS = 0.45
const TONGUE_SECONDS = 0.012
/** With no controller, a note is tongued harder the louder it is, and leans on its start... */
const SOFT_ATTACK = 0.15
const LOUD_ATTACK = 0.7
const ACCENT_DYNAMICS = 0.07
const ACCENT_SECONDS = 0.12
/** ...settles, blooms if it is long, and is rounded off at its end. */
const SETTLED_DYNAMICS = -0.04
const BLOOM_DYNAMICS = 0.06
const BLOOM_FROM_SECONDS = 0.3
const BLOOM_TO_SECONDS = 1.4
const TAPER_DYNAMICS = 0.14
const TAPER_SECONDS = 0.12
/** The breath takes about this long to move to a slurred note's force, or over a controller's steps. */
const BREATH_SECONDS = 0.03
const CONTROLLER_SECONDS = 0.005
/** A long note with no bend warms with this much of the instrument's vibrato, which is felt more than heard. */
const WARMTH = 0.25
const VIBRATO_HZ = 5.3
/** The level swings with the pitch, by this much at the full depth. */
const VIBRATO_DYNAMICS = 0.05

/** Makes a line's cues from the notes of a Score or a keyboard, and shapes a plain note as a player would. */
export class WrittenLine {
  readonly cue = new Cue()
  readonly note = new LineNote()
  private serial = 0
  private sinceTongueSeconds = 0
  private ageSeconds = 0
  private breath = 0
  private readonly breathStep: number
  private readonly controllerStep: number

  constructor(private readonly hopSeconds: number) {
    this.breathStep = smoothing(hopSeconds, BREATH_SECONDS)
    this.controllerStep = smoothing(hopSeconds, CONTROLLER_SECONDS)
  }

  /** @param isPlayed False makes a rest, as under bypass. */
  process(isPlayed: boolean, setup: PlayerSetup, behaviour: Behaviour): void {
    const { cue, note } = this
    const isNew = note.serial !== this.serial
    const isSlur = isNew && note.slurred && cue.sounds
    const isStart = !isSlur && (isNew || !cue.sounds)
    this.serial = note.serial
    cue.sounds = isPlayed && note.touch === Touch.Held
    if (!cue.sounds) {
      cue.event = note.touch === Touch.Stopped ? CueEvent.Stop : CueEvent.None
      return
    }
    cue.event = isSlur ? CueEvent.Slur : isStart ? CueEvent.Start : CueEvent.None
    this.ageSeconds = isSlur || isStart ? 0 : this.ageSeconds + this.hopSeconds
    this.sinceTongueSeconds = isStart ? 0 : this.sinceTongueSeconds + this.hopSeconds

    const bloom = share(this.ageSeconds, BLOOM_FROM_SECONDS, BLOOM_TO_SECONDS)
    const isBent = !Number.isNaN(note.bendSemitones)
    const depth = Math.max(note.vibrato, isBent || !behaviour.isBlown ? 0 : WARMTH * bloom)
    const swing = depth > 0 ? depth * Math.sin(2 * Math.PI * VIBRATO_HZ * this.ageSeconds) : 0
    cue.key = note.key
    cue.pitch = note.key + (isBent ? note.bendSemitones : 0) + (swing * behaviour.vibratoCents) / 100
    cue.slideSemitones = note.slideSemitones
    cue.shiftSemitones = 12 * chosen(setup.octave, 0) + setup.shiftSemitones
    cue.dynamics = cue.expectedDynamics = note.force
    cue.attackUnvoiceness = cue.attackSharpness = note.attack
    if (behaviour.isBlown) this.blow(isStart, bloom, swing)
    this.readCharacter(setup)
  }

  private blow(isStart: boolean, bloom: number, swing: number): void {
    const { cue, note, sinceTongueSeconds } = this
    const isPlain = Number.isNaN(note.effort)
    const wanted = isPlain ? note.force + SETTLED_DYNAMICS + BLOOM_DYNAMICS * bloom : note.effort
    this.breath += (isStart ? 1 : isPlain ? this.breathStep : this.controllerStep) * (wanted - this.breath)
    const tongue = TONGUE_DYNAMICS * Math.exp(-sinceTongueSeconds / TONGUE_SECONDS)
    cue.dynamics = this.breath - tongue + VIBRATO_DYNAMICS * swing
    if (!isPlain) return
    // A short note is all attack, and is not rounded off before it has spoken.
    const taper = 1 - note.remainingSeconds / Math.min(TAPER_SECONDS, this.ageSeconds + this.hopSeconds)
    cue.dynamics += ACCENT_DYNAMICS * Math.exp(-sinceTongueSeconds / ACCENT_SECONDS)
    cue.dynamics -= TAPER_DYNAMICS * Math.max(0, taper)
    cue.attackUnvoiceness = Math.max(note.attack, mix(SOFT_ATTACK, LOUD_ATTACK, share(note.force, 0, 1)))
  }

  private readCharacter(setup: PlayerSetup): void {
    const { cue, note } = this
    const hasVowel = !Number.isNaN(note.vowel)
    cue.brightness = note.brightness
    cue.breathiness = note.breathiness
    cue.roughness = note.roughness
    cue.f1Hz = hasVowel ? mix(setup.closedF1Hz, setup.openF1Hz, chosen(note.openness, note.vowel)) : 0
    cue.f2Hz = hasVowel ? DARK_F2_HZ * (BRIGHT_F2_HZ / DARK_F2_HZ) ** note.vowel : 0
  }
}
