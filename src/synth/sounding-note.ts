// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { dbToGain, hzToKey, keyToHz } from '../dsp/units.js'
import { addRamped } from '../wasm/vectors.js'
import { MAX_HARMONICS } from '../instrument/template.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { TimbreMorph } from './timbre-morph.js'
import { type Articulation, NoteClock } from './articulation.js'
import { Blown } from './blown.js'
import { Colour } from './colour.js'
import type { Gesture } from './gesture.js'
import { Growl } from './growl.js'
import { HIGHEST_SHARE_OF_RATE, Oscillator } from './oscillator.js'
import { CORRECTION_SECONDS, Plucked } from './plucked.js'
import { ResidualNoise } from './residual-noise.js'
import { Spectrum } from './spectrum.js'
import type { SynthTools } from './synth-tools.js'
import { Transient } from './transient.js'

/** The spectrum is renewed about as often as a template has frames, every 5 ms. Pitch and gain move at every hop. */
const HOPS_PER_SPECTRUM = 2
/** A note that has spoken and holds its pitch changes slowly, and is renewed half as often. */
const STEADY_SECONDS = 0.15
const STEADY_PITCH_SHARE = 0.02
const HIGHEST_HZ = 19000
/** A finger stops a string by 60 dB in about this long. Any faster is heard as a click on a low note. */
const DAMPING_SECONDS = 0.06
/** A note that was let go by mistake comes back at this rate. */
const RECOVERY_DB_PER_SECOND = 3000
const GONE_DB = -80
/** Less morph than this cannot be heard, and is not worked out. */
const LEAST_MORPH = 1e-3

export enum NotePhase { Silent, Held, Released, Damped, Replaced }

/** One sounding note: harmonics, residual and a pluck's transient, a hop at a time. */
export class SoundingNote {
  phase: NotePhase = NotePhase.Silent
  /** The fall since the note was let go. */
  fadeDb = GONE_DB
  readonly clock = new NoteClock()

  private map!: TemplateMap
  private articulation: Articulation
  private readonly blown: Blown
  private readonly plucked: Plucked
  private readonly spectrum = new Spectrum()
  private readonly colour = new Colour()
  private readonly morph = new TimbreMorph()
  private readonly oscillator: Oscillator
  private readonly noise: ResidualNoise
  private readonly transient: Transient
  private readonly growl: Growl
  private readonly hopSeconds: number
  private readonly highestHz: number
  private hopsToSpectrum: Int = 0
  private pitchHz = 0
  private gain = 0

  constructor(tools: SynthTools, seed: Int) {
    const { sampleRateHz } = tools
    this.hopSeconds = tools.hopSeconds
    this.highestHz = Math.min(HIGHEST_HZ, HIGHEST_SHARE_OF_RATE * sampleRateHz)
    this.oscillator = new Oscillator(tools)
    this.noise = new ResidualNoise(tools.grains, seed)
    this.transient = new Transient(sampleRateHz)
    this.growl = new Growl(this.hopSeconds, seed)
    this.plucked = new Plucked(this.hopSeconds, this.clock, seed)
    this.blown = new Blown(this.hopSeconds, this.clock)
    this.articulation = this.blown
  }

  get templateIndex(): Int {
    return this.articulation.templateIndex
  }

  /** @param replaced A note that this one carries on from, in step and with no second attack. */
  start(map: TemplateMap, gesture: Gesture, noteNumber: Int, replaced: SoundingNote | null = null): void {
    this.map = map
    this.phase = NotePhase.Held
    this.fadeDb = 0
    this.clock.ageSeconds = replaced ? replaced.clock.ageSeconds : 0
    this.clock.releasedSeconds = 0
    this.clock.stepSeconds = 0
    this.hopsToSpectrum = 0
    if (map.behaviour.isBlown) this.articulation = this.blown
    else this.articulation = this.plucked
    this.articulation.start(map, gesture, noteNumber)
    this.oscillator.reset(keyToHz(gesture.key))
    if (replaced) {
      this.oscillator.periods = replaced.oscillator.periods
      replaced.phase = NotePhase.Replaced
    }
    // A hop's wait puts the grains between the hops that renew the spectrum, which evens out the work.
    this.noise.reset(this.oscillator.output.length)
    this.morph.restart()
    this.transient.start(this.articulation.opening, this.oscillator.periods)
    // A recorded transient opens from silence by itself, and a ramp would blunt it.
    this.gain = this.transient.isPlaying && !replaced ? dbToGain(this.articulation.levelDb) : 0
  }

  /**
   * Tongues a blown note again without stopping it, where a second note on its pitch could cancel it. False for a
   * pluck, or for another pitch once the note has been let go: those need a new note.
   */
  tongue(gesture: Gesture, noteNumber: Int): boolean {
    const isSamePitch = Math.abs(gesture.key - hzToKey(this.pitchHz)) < 1
    if (this.articulation !== this.blown || (this.phase !== NotePhase.Held && !isSamePitch)) return false
    this.blown.start(this.map, gesture, noteNumber)
    this.phase = NotePhase.Held
    this.clock.ageSeconds = 0
    this.clock.releasedSeconds = 0
    return true
  }

  /** Whether this is a pluck young enough to be corrected, and in need of it. */
  isMisplayed(gesture: Gesture): boolean {
    const isYoungPluck = this.articulation === this.plucked && this.clock.ageSeconds < CORRECTION_SECONDS
    return isYoungPluck && this.plucked.isMisplayed(gesture)
  }

  /** Adds the next hop to `output`. */
  process(gesture: Gesture, output: Float32Array): void {
    if (this.phase === NotePhase.Silent) return
    this.advance(gesture)
    // A note that has given way to another is soon gone, and keeps the timbre that it had.
    if (this.phase === NotePhase.Held || this.phase === NotePhase.Released || this.clock.stepSeconds === 0) {
      if (this.hopsToSpectrum-- === 0) this.renewSpectrum(gesture)
      else if (this.hopsToSpectrum % HOPS_PER_SPECTRUM === 0) this.studyTarget(gesture)
    }
    this.growl.process(gesture)
    const { oscillator } = this
    oscillator.process(this.pitchHz * this.growl.pitch)
    this.noise.process(this.spectrum, oscillator.output)
    this.transient.process(oscillator.periods, oscillator.output)
    this.amplify(output)
    this.clock.ageSeconds += this.hopSeconds
    if (this.fadeDb <= GONE_DB) this.phase = NotePhase.Silent
  }

  private advance(gesture: Gesture): void {
    const { clock, hopSeconds } = this
    if (this.phase === NotePhase.Held) {
      this.pitchHz = keyToHz(gesture.key)
      this.articulation.follow(gesture)
      this.fadeDb = Math.min(0, this.fadeDb + RECOVERY_DB_PER_SECOND * hopSeconds)
      clock.releasedSeconds = Math.max(0, Math.min(clock.releasedSeconds / 2, clock.releasedSeconds - hopSeconds))
    } else if (this.phase === NotePhase.Replaced) {
      // It ramps out over the same hop in which its replacement ramps in.
      this.fadeDb = GONE_DB
    } else {
      const { releaseSeconds } = this.map.behaviour
      const fallSeconds = this.phase === NotePhase.Damped ? Math.min(DAMPING_SECONDS, releaseSeconds) : releaseSeconds
      this.fadeDb -= (60 * hopSeconds) / fallSeconds
      clock.releasedSeconds += hopSeconds
    }
  }

  private renewSpectrum(gesture: Gesture): void {
    const { spectrum, clock, colour } = this
    const hops = this.isSteady() ? 2 * HOPS_PER_SPECTRUM : HOPS_PER_SPECTRUM
    spectrum.pitchHz = this.pitchHz
    spectrum.count = Math.min(MAX_HARMONICS, Math.floor(this.highestHz / this.pitchHz)) | 0
    spectrum.clear()
    this.articulation.describe(spectrum)
    // Then what is normalised below is the colour's doing alone, and the transient can be given the same.
    if (this.transient.isPlaying) spectrum.normalise()
    colour.process(gesture, this.articulation.tiltDbPerOctave, spectrum)
    spectrum.normalise()
    if (gesture.morph > LEAST_MORPH) {
      spectrum.markResidual()
      this.morph.process(spectrum.levelsDb, spectrum.count, this.pitchHz, gesture.morph)
      spectrum.lowerResidual()
    }
    this.transient.bassGain = dbToGain(colour.bassDb + spectrum.normalisingDb)
    this.transient.trebleGain = dbToGain(colour.trebleDb + spectrum.normalisingDb)
    this.transient.presence = 1 - gesture.morph
    this.oscillator.load(spectrum, clock.stepSeconds === 0 ? 0 : hops * this.oscillator.output.length)
    clock.stepSeconds = hops * this.hopSeconds
    this.hopsToSpectrum = hops - 1
  }

  private studyTarget({ target, morph, morphMethod }: Gesture): void {
    if (morph > LEAST_MORPH) this.morph.study(target, morphMethod)
  }

  private isSteady(): boolean {
    const holdsPitch = Math.abs(this.pitchHz - this.spectrum.pitchHz) < STEADY_PITCH_SHARE * this.pitchHz
    return this.clock.ageSeconds > STEADY_SECONDS && holdsPitch
  }

  private amplify(output: Float32Array): void {
    const levelDb = this.articulation.levelDb + this.fadeDb + this.colour.lossDb
    const target = this.fadeDb <= GONE_DB ? 0 : this.growl.gain * dbToGain(levelDb)
    addRamped(this.oscillator.output, this.gain, target, output)
    this.gain = target
  }
}
