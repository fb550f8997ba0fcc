import { powerToDb } from '../dsp/units.js'
import { Band } from './band.js'
import { VoiceFrame } from './frame.js'
import { Consonant } from './level/consonant.js'
import { Dynamics } from './level/dynamics.js'
import { Gate } from './level/gate.js'
import { Onsets } from './level/onsets.js'
import type { SingerLevels } from './level/singer-levels.js'
import { PitchFollower } from './pitch/pitch-follower.js'
import type { VoiceSettings } from './settings.js'
import { SPECTRUM_SIZE } from './timbre/spectrum.js'
import { Timbre } from './timbre/timbre.js'
import { LOW_HOP_SAMPLES, NOMINAL_HOP_SECONDS, SETTLED_DELAY_SECONDS, WIDE_HOP_SAMPLES } from './timing.js'

export type { SingerLevels }

const TOP_HARMONIC_HZ = 8000
const LOW_TOP_HZ = 2500
const LOW_HIGH_PASS_HZ = 60
const LOW_LOW_PASS_HZ = 800
/** A sample beyond this, 24 dB over full scale, is a fault. */
const LARGEST_SAMPLE = 16
const LEVEL_SECONDS = 0.006

/** Turns samples into voice frames, causally, whatever the sizes of the blocks that they come in. */
export class VoiceAnalyzer {
  readonly frame = new VoiceFrame()
  readonly hopSamples: number
  readonly hopSeconds: number
  /** How far `promptPitchHz` and the energy trail the input, for a voice in the middle of the range. */
  readonly delaySeconds = 0.006
  /** The level that the instrument has lately put out, so that its sound in the microphone is not taken for singing. */
  outputLevelDb = -120
  private readonly hop: Float32Array
  private filled = 0
  private hops = 0
  private lastSample = 0
  private readonly low: Band
  private readonly wide: Band
  private readonly pitch: PitchFollower
  private readonly gate = new Gate()
  private readonly onsets = new Onsets()
  private readonly dynamics = new Dynamics()
  private readonly consonant: Consonant
  private readonly timbre: Timbre

  constructor(readonly sampleRateHz: number) {
    this.hopSamples = Math.round(sampleRateHz * NOMINAL_HOP_SECONDS)
    this.hopSeconds = this.hopSamples / sampleRateHz
    this.hop = new Float32Array(this.hopSamples)
    this.low = new Band(sampleRateHz, this.hopSamples, {
      hopSamples: LOW_HOP_SAMPLES, historySamples: LOW_HOP_SAMPLES, topHz: LOW_TOP_HZ, filterSeconds: 0.00095, highPassHz: LOW_HIGH_PASS_HZ, lowPassHz: LOW_LOW_PASS_HZ,
    })
    this.wide = new Band(sampleRateHz, this.hopSamples, {
      hopSamples: WIDE_HOP_SAMPLES, historySamples: SPECTRUM_SIZE, topHz: 9000, filterSeconds: 0.00195, highPassHz: 30, lowPassHz: Infinity,
    })
    this.pitch = new PitchFollower(this.low.rateHz)
    this.consonant = new Consonant(this.wide)
    this.timbre = new Timbre(this.wide, Math.min(TOP_HARMONIC_HZ, 0.45 * sampleRateHz))
  }

  get samplesToNextFrame(): number {
    return this.hopSamples - this.filled
  }

  configure(settings: VoiceSettings): void {
    this.gate.configure(settings)
  }

  /** Fixes what soft and loud are, or with `undefined` goes back to learning them. */
  setSinger(levels: SingerLevels | undefined): void {
    this.gate.singer = this.dynamics.singer = levels
  }

  /** Forgets all that was heard, and keeps the settings and the singer. */
  reset(): void {
    this.filled = this.hops = this.lastSample = 0
    for (const part of [this.low, this.wide, this.pitch, this.gate, this.onsets, this.dynamics, this.consonant, this.timbre]) part.reset()
    const { harmonicsDb, ...blank } = new VoiceFrame()
    Object.assign(this.frame, blank).harmonicsDb.set(harmonicsDb)
  }

  /** Takes `count` samples, at most `samplesToNextFrame`. Returns true when `frame` is new. */
  process(input: Float32Array, from: number, count: number): boolean {
    const { hop, filled } = this
    let sample = this.lastSample
    for (let n = 0; n < count; n++) {
      if (Math.abs(input[from + n]) < LARGEST_SAMPLE) sample = input[from + n]
      hop[filled + n] = sample
    }
    this.lastSample = sample
    this.filled += count
    if (this.filled < this.hopSamples) return false
    this.filled = 0
    this.analyzeHop()
    return true
  }

  private analyzeHop(): void {
    const { frame, wide } = this
    frame.knownAtSeconds = (++this.hops * this.hopSamples - 1) / this.sampleRateHz
    frame.timeSeconds = frame.knownAtSeconds - SETTLED_DELAY_SECONDS
    this.low.process(this.hop)
    wide.process(this.hop)
    const hz = frame.promptPitchHz
    wide.measure(Math.round(wide.rateHz * (hz > 0 ? Math.ceil(LEVEL_SECONDS * hz) / hz : 0.008)))
    frame.energyDb = powerToDb(wide.powers[0])
    this.gate.process(frame)
    this.pitch.process(this.low.hop, frame)
    this.onsets.process(frame)
    this.dynamics.process(frame)
    this.consonant.process(frame)
    this.timbre.process(frame)
  }
}
