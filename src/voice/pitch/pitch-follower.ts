import { share } from '../../dsp/math.js'
import type { VoiceFrame } from '../frame.js'
import { Correlogram } from './correlogram.js'
import { Peak } from './peak.js'
import { PeriodTracker } from './period-tracker.js'

const START_APERIODICITY = 0.2
const START_EVIDENCE = 1.2
const HOLD_PERIODICITY = 0.6
const HOLD_HOPS = 3
const SETTLED_PERIODICITY = 0.5
const QUIET_PENALTY = 1
const CLEAR_OF_GATE_DB = 15
const GATE_HYSTERESIS_DB = 3
/** A shorter period is read at a multiple of itself, where an error of a fraction of a sample weighs less. */
const LEAST_PRECISE_LAG = 30

/** Decides whether a voice is sounding, and at what pitch. */
export class PitchFollower {
  /** The period of `promptPitchHz` in samples; 0 when unvoiced. */
  private lag = 0
  private lastLag = 0
  private evidence = 0
  private doubtfulHops = 0
  private silentHops = 0
  private readonly correlogram: Correlogram
  private readonly tracker = new PeriodTracker()
  private readonly peak = new Peak()

  constructor(private readonly rateHz: number) {
    this.correlogram = new Correlogram(rateHz)
  }

  reset(): void {
    this.correlogram.reset()
    this.tracker.reset()
    this.lag = this.lastLag = this.evidence = this.doubtfulHops = this.silentHops = 0
  }

  process(hop: Float32Array, frame: VoiceFrame): void {
    const { tracker, correlogram, peak } = this
    correlogram.process(hop)
    tracker.process(correlogram)
    frame.periodicity = tracker.periodicity
    if (this.lag > 0) this.hold(frame)
    else this.start(frame)
    frame.promptPitchHz = frame.pitchHz = 0
    if (this.lag > 0) {
      this.lastLag = this.lag
      this.silentHops = 0
      const multiple = Math.ceil(LEAST_PRECISE_LAG / this.lag)
      peak.climb(correlogram.prompt, Math.round(multiple * this.lag))
      const precise = peak.lag / multiple
      frame.promptPitchHz = this.rateHz / (Math.abs(precise - this.lag) < 0.01 * this.lag ? precise : this.lag)
    } else this.silentHops++
    if (this.lastLag > 0 && this.silentHops < 3) {
      peak.climb(correlogram.settled, Math.round(this.lastLag))
      frame.pitchHz = peak.height > SETTLED_PERIODICITY ? this.rateHz / peak.lag : frame.promptPitchHz
    }
  }

  private start(frame: VoiceFrame): void {
    const { tracker } = this
    const marginDb = frame.energyDb - frame.gateDb
    const gain = Math.log(START_APERIODICITY / (1.01 - tracker.periodicity)) - QUIET_PENALTY * (1 - share(marginDb, 0, CLEAR_OF_GATE_DB))
    this.evidence = marginDb < 0 ? 0 : Math.max(0, (tracker.steadyHops > 0 ? this.evidence : 0) + gain)
    if (this.evidence < START_EVIDENCE) return
    this.lag = tracker.lag
    this.evidence = this.doubtfulHops = 0
  }

  private hold(frame: VoiceFrame): void {
    const { tracker } = this
    const trusted = tracker.periodicity > HOLD_PERIODICITY
    if (trusted) this.lag = tracker.lag
    this.doubtfulHops = trusted ? 0 : this.doubtfulHops + 1
    if (this.doubtfulHops > HOLD_HOPS || frame.energyDb < frame.gateDb - GATE_HYSTERESIS_DB) this.lag = 0
  }
}
