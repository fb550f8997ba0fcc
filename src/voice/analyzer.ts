import { SILENCE_DB } from '../dsp/units.js'
import { Band, type BandShape } from './band.js'
import { LOW_HOP_SAMPLES, NOMINAL_HOP_SECONDS, SETTLED_DELAY_SECONDS, WIDE_HOP_SAMPLES } from './constants.js'
import { VoiceFrame } from './frame.js'
import { Consonant } from './level/consonant.js'
import { Dynamics } from './level/dynamics.js'
import { Forecast } from './level/forecast.js'
import { Gate } from './level/gate.js'
import { Meter } from './level/meter.js'
import { Onsets } from './level/onsets.js'
import type { SingerLevels } from './level/singer-levels.js'
import { PitchFollower } from './pitch/pitch-follower.js'
import type { VoiceSettings } from './settings.js'
import { SPECTRUM_SIZE } from './timbre/spectrum.js'
import { Timbre } from './timbre/timbre.js'

export type { SingerLevels }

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
/** A sample beyond this, 24 dB over full scale, is a fault. Like NaN, it is replaced by the one before. */
export const LARGEST_SAMPLE = 16

/** A stage reads what those before it wrote in the frame, and the last hop's values of the rest. */
interface Stage {
  reset(): void
  process(frame: VoiceFrame): void
}

/** Turns samples into voice frames, causally, whatever the sizes of the blocks that they come in. */
export class VoiceAnalyzer {
  readonly frame = new VoiceFrame()
  readonly hopSamples: number
  readonly hopSeconds: number
  /** How far `promptPitchHz` and the energy trail the input, for a voice in the middle of the range. */
  readonly delaySeconds = 0.006
  /** The level that the instrument has lately put out, so that its sound in the microphone is not taken for singing. */
  outputLevelDb = SILENCE_DB
  private readonly hop: Float32Array
  private filled = 0
  private hops = 0
  private readonly low: Band
  private readonly wide: Band
  private readonly gate: Gate
  private readonly onsets: Onsets
  private readonly dynamics: Dynamics
  private readonly stages: readonly Stage[]

  constructor(readonly sampleRateHz: number) {
    this.hopSamples = Math.round(sampleRateHz * NOMINAL_HOP_SECONDS)
    this.hopSeconds = this.hopSamples / sampleRateHz
    this.hop = new Float32Array(this.hopSamples)
    this.low = new Band(sampleRateHz, this.hopSamples, LOW_BAND)
    this.wide = new Band(sampleRateHz, this.hopSamples, WIDE_BAND)
    const meter = new Meter(this.wide)
    const forecast = new Forecast(meter)
    this.gate = new Gate(this.low)
    this.onsets = new Onsets(meter)
    this.dynamics = new Dynamics(forecast)
    this.stages = [
      meter,
      this.gate,
      new PitchFollower(this.low, meter, this.gate),
      this.onsets,
      forecast,
      this.dynamics,
      new Consonant(this.wide, forecast),
      new Timbre(this.wide, Math.min(TOP_HARMONIC_HZ, USABLE_SHARE * sampleRateHz)),
    ]
  }

  get samplesToNextFrame(): number {
    return this.hopSamples - this.filled
  }

  configure(settings: VoiceSettings): void {
    this.gate.configure(settings)
    this.onsets.configure(settings)
  }

  /** Fixes what soft and loud are, or with `undefined` goes back to learning them. */
  setSinger(levels: SingerLevels | undefined): void {
    this.gate.singer = this.dynamics.singer = levels
  }

  /** Forgets all that was heard, and keeps the settings and the singer. */
  reset(): void {
    this.filled = this.hops = 0
    this.outputLevelDb = SILENCE_DB
    this.hop.fill(0)
    for (const part of [this.low, this.wide, ...this.stages]) part.reset()
    const { harmonicsDb, ...blank } = new VoiceFrame()
    Object.assign(this.frame, blank).harmonicsDb.set(harmonicsDb)
  }

  /** Takes `count` samples, at most `samplesToNextFrame`. Returns true when `frame` is new. */
  process(input: Float32Array, from: number, count: number): boolean {
    const { hop, filled } = this
    let lastGood = hop[(filled > 0 ? filled : hop.length) - 1]
    for (let n = 0; n < count; n++) {
      const sample = input[from + n]
      if (sample * sample < LARGEST_SAMPLE * LARGEST_SAMPLE) lastGood = sample
      hop[filled + n] = lastGood
    }
    this.filled += count
    if (this.filled < this.hopSamples) return false
    this.filled = 0
    this.analyzeHop()
    return true
  }

  private analyzeHop(): void {
    const { frame, stages } = this
    frame.knownAtSeconds = (++this.hops * this.hopSamples - 1) / this.sampleRateHz
    frame.timeSeconds = frame.knownAtSeconds - SETTLED_DELAY_SECONDS
    this.gate.feedback.outputDb = this.outputLevelDb
    this.low.process(this.hop)
    this.wide.process(this.hop)
    // One call site for all keeps V8 from inlining them here, which would leave it no room to inline their helpers.
    for (let index = 0; index < stages.length; index++) stages[index].process(frame)
  }
}
