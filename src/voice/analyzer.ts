// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { SILENCE_DB } from '../dsp/units.js'
import { copyPart, isWithin } from '../wasm/vectors.js'
import { Band, type BandShape } from './band.js'
import { LOW_HOP_SAMPLES, SETTLED_DELAY_SECONDS, WIDE_HOP_SAMPLES, hopSamplesAt } from './constants.js'
import { VoiceFrame } from './frame.js'
import { ConsonantMeter } from './level/consonant.js'
import { Dynamics } from './level/dynamics.js'
import { Forecast } from './level/forecast.js'
import { Gate } from './level/gate.js'
import { VoiceMeter } from './level/meter.js'
import { Onsets } from './notes/onsets.js'
import { PitchFollower } from './pitch/pitch-follower.js'
import type { VoiceSetup } from './setup.js'
import { SPECTRUM_SIZE } from './timbre/spectrum.js'
import { TimbreMeter } from './timbre/timbre.js'

/** The lowest harmonics, without the rumble under them or the hiss over them. It remembers a period of the mains. */
const LOW_BAND: BandShape = {
  hopSamples: LOW_HOP_SAMPLES, historySamples: 288,
  topHz: 2500, filterSeconds: 0.00095, highPassHz: 120, lowPassHz: 1800,
}
/** All of the voice, less any offset. */
const WIDE_BAND: BandShape = {
  hopSamples: WIDE_HOP_SAMPLES, historySamples: SPECTRUM_SIZE,
  topHz: 9200, filterSeconds: 0.0016, highPassHz: 25, lowPassHz: Infinity,
}
const TOP_HARMONIC_HZ = 8000
/** Recordings are filtered away from about this share of their rate on. */
const USABLE_SHARE = 0.45
/** A sample beyond this, 24 dB over full scale, is a fault, as NaN is. */
const LARGEST_SAMPLE = 16
/** A fault is replaced by the sample before, times this, so that one makes no click and many leave no offset. */
const FAULT_FADE = 0.999

/** Turns samples into voice frames, causally, whatever the sizes of the blocks that they come in. */
export class VoiceAnalyzer {
  readonly frame = new VoiceFrame()
  readonly hopSeconds: number
  /** The samples of the last frame's hop, free of faults, until more are given. */
  readonly hop: Float32Array
  /** How far `promptPitchHz` and the energy trail the input, for a voice in the middle of the range. */
  readonly delaySeconds = 0.006
  /** The level that the instrument has lately put out, so that its sound in the microphone is not taken for singing. */
  outputLevelDb = SILENCE_DB
  /** False leaves the frame's harmonics, formants and quality as they are, which saves a fifth of the work. */
  hearsTimbre = true
  private filled: Int = 0
  private hops = 0
  private readonly low: Band
  private readonly wide: Band
  private readonly meter: VoiceMeter
  private readonly gate: Gate
  private readonly pitch: PitchFollower
  private readonly onsets: Onsets
  private readonly forecast: Forecast
  private readonly dynamics: Dynamics
  private readonly consonant: ConsonantMeter
  private readonly timbre: TimbreMeter

  constructor(private readonly sampleRateHz: number, setup: VoiceSetup) {
    const hopSamples = hopSamplesAt(sampleRateHz)
    this.hopSeconds = hopSamples / sampleRateHz
    this.hop = new Float32Array(hopSamples)
    this.low = new Band(sampleRateHz, hopSamples, LOW_BAND)
    this.wide = new Band(sampleRateHz, hopSamples, WIDE_BAND)
    this.meter = new VoiceMeter(this.wide)
    this.gate = new Gate(this.low, setup)
    this.pitch = new PitchFollower(this.low, this.wide, this.meter, this.gate)
    this.onsets = new Onsets(this.meter)
    this.forecast = new Forecast(this.meter)
    this.dynamics = new Dynamics(this.forecast, setup)
    this.consonant = new ConsonantMeter(this.wide, this.forecast)
    this.timbre = new TimbreMeter(this.wide, Math.min(TOP_HARMONIC_HZ, USABLE_SHARE * sampleRateHz))
    this.configure(setup)
  }

  get samplesToNextFrame(): Int {
    return this.hop.length - this.filled
  }

  configure(setup: VoiceSetup): void {
    this.gate.setup = this.dynamics.setup = setup
    this.onsets.configure(setup)
  }

  /** Takes `count` samples, at most `samplesToNextFrame`. Returns true when `frame` is new. */
  process(input: Float32Array, from: Int, count: Int): boolean {
    const { hop, filled } = this
    if (isWithin(input, from, count, LARGEST_SAMPLE)) copyPart(input, from, hop, filled, count)
    else this.takeFaulty(input, from, count)
    this.filled += count
    if (this.filled < hop.length) return false
    this.filled = 0
    this.analyzeHop()
    return true
  }

  private takeFaulty(input: Float32Array, from: Int, count: Int): void {
    const { hop, filled } = this
    for (let at = filled; at < filled + count; at++) {
      const sample = input[from + at - filled]
      hop[at] = Math.abs(sample) < LARGEST_SAMPLE ? sample : FAULT_FADE * hop[(at > 0 ? at : hop.length) - 1]
    }
  }

  /** Each stage reads what those before it wrote in the frame, and the last hop's values of the rest. */
  private analyzeHop(): void {
    const { frame, hop } = this
    frame.knownAtSeconds = (++this.hops * hop.length - 1) / this.sampleRateHz
    frame.timeSeconds = frame.knownAtSeconds - SETTLED_DELAY_SECONDS
    this.gate.feedback.outputDb = this.outputLevelDb
    this.low.process(hop)
    this.wide.process(hop)
    this.meter.process(frame)
    this.gate.process(frame)
    this.pitch.process(frame)
    this.onsets.process(frame)
    this.forecast.process(frame)
    this.dynamics.process(frame)
    this.consonant.process(frame)
    if (this.hearsTimbre) this.timbre.process(frame)
  }
}
