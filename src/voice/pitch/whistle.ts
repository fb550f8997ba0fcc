// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import type { Band } from '../band.js'
import { HIGHEST_PITCH_HZ, HIGHEST_WHISTLE_HZ } from '../constants.js'
import type { VoiceFrame } from '../frame.js'

/** A whistle is followed this far down into the range of voices, so that vibrato at the border changes nothing. */
const LOWEST_HZ = 1000
const WINDOW_SECONDS = 0.004
/** The pitch is read at one cycle, and then at this many times more, until the lag is as long as this. */
const CYCLES_STEP = 3
const PRECISE_SECONDS = 0.0013
/** A whistle starts with at most the first share of noise, and goes on with up to the second. */
const START_APERIODICITY = 0.1
const HOLD_APERIODICITY = 0.4
/** A vowel with one strong harmonic repeats better at its true period than at the harmonic's, by more than this. */
const VOWEL_MARGIN = 0.015
/** A formant that rings after a click is pure for a hop or two. */
const START_HOPS = 3
/** An "s" can whistle for this long, so that is asked of a sound as faint as the gate. */
const FAINT_HOPS = 150

/**
 * Follows a nearly pure tone above the range of voices. The zero-crossing rate gives its pitch roughly, and the phase
 * of its correlation, over ever more cycles, exactly. A voice is turned away by the first or second step.
 */
export class Whistle {
  /** 0 when there is none. */
  pitchHz = 0
  periodicity = 0
  /** The last hop held such a tone, which may yet prove a whistle. */
  isLikely = false
  private pureHops: Int = 0
  private radiansPerSample = 0

  constructor(private readonly band: Band) {}

  /**
   * Call once the meter has measured the band.
   * @param voicePeriodicity How well the sound repeats at the best period that a voice could have.
   */
  process(frame: VoiceFrame, voicePeriodicity: number, faintness: number): void {
    const isHeld = this.pitchHz > 0
    const allowed = isHeld ? HOLD_APERIODICITY : Math.min(START_APERIODICITY, VOWEL_MARGIN + 1 - voicePeriodicity)
    const isPure = frame.energyDb > frame.gateDb && this.measure(this.band.crossingHz, 1 - allowed)
    const hz = (this.radiansPerSample * this.band.rateHz) / (2 * Math.PI)
    this.isLikely = isPure && hz > (isHeld ? LOWEST_HZ : HIGHEST_PITCH_HZ) && hz < HIGHEST_WHISTLE_HZ
    this.pureHops = this.isLikely ? Math.min(START_HOPS + FAINT_HOPS, this.pureHops + 1) : 0
    this.pitchHz = this.isLikely && (isHeld || this.pureHops >= START_HOPS + FAINT_HOPS * faintness) ? hz : 0
  }

  /** Returns whether the sound repeats as well as `leastPeriodicity` at every lag tried. */
  private measure(roughHz: number, leastPeriodicity: number): boolean {
    const { band } = this
    const { correlations, rateHz } = band
    let step = (2 * Math.PI * roughHz) / rateHz
    let lag: Int = 0
    if (roughHz < LOWEST_HZ || roughHz > 1.2 * HIGHEST_WHISTLE_HZ) return false
    for (let cycles = 1; lag < PRECISE_SECONDS * rateHz; cycles *= CYCLES_STEP) {
      lag = Math.round((2 * Math.PI * cycles) / step) | 0
      band.correlateNear(Math.round(WINDOW_SECONDS * rateHz) | 0, lag)
      // For a pure tone the correlation is the cosine of the phase that the lag spans, and its slope gives the sine.
      const cosine = correlations[2]
      const sine = (correlations[3] - correlations[1]) / (2 * Math.sin(step))
      const height = Math.sqrt(cosine * cosine + sine * sine)
      this.periodicity = Math.min(1, height)
      if (this.periodicity < leastPeriodicity || cosine <= 0) return false
      step = (2 * Math.PI * cycles + (sine < 0 ? -1 : 1) * Math.acos(Math.min(1, cosine / height))) / lag
    }
    this.radiansPerSample = step
    return true
  }
}
