// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import { NOMINAL_HOP_SECONDS } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceSetup } from '../setup.js'
import type { Forecast } from './forecast.js'

/** Until the singer has been heard: a microphone set so that the loudest singing just stays clear of clipping. */
const USUAL_TOP_DB = -9
/** From a singer's softest to their loudest. */
export const RANGE_DB = 34
/** However low the gain, the loudest singing so far counts as at least this. */
const LEAST_PEAK_DYNAMICS = 0.2
/** The top of the scale is left where it usually is, if that lies between these over the loudest recent singing. */
const LEAST_HEADROOM_DB = 3
const MOST_HEADROOM_DB = 7
/**
 * The top is the mean of where each note would put it, so it moves fast at first and then holds still. The usual top
 * counts as the first of these lengths of singing, and the mean looks back over the second at most.
 */
const USUAL_SECONDS = 0.2
const MEMORY_SECONDS = 15
/** One long note tells no more of a singer than a short one. */
const MOST_SECONDS_A_NOTE = 0.7
/** For each second of singing: slow enough that a soft verse stays soft. */
const PEAK_FALL_DB_PER_SECOND = 0.1
/** Where a profile's soft and loud singing fall, leaving room beyond both. */
export const SOFT_DYNAMICS = 0.15
export const LOUD_DYNAMICS = 0.9

/** Where a level lies on the scale of a singer whose soft and loud singing are known. */
export function dynamicsOn(softDb: number, loudDb: number, levelDb: number): number {
  return LOUD_DYNAMICS + ((levelDb - loudDb) * (LOUD_DYNAMICS - SOFT_DYNAMICS)) / (loudDb - softDb)
}

/** Puts the level on the singer's own scale. The scale is learnt between notes, so that a held one does not drift. */
export class Dynamics {
  private topDb = USUAL_TOP_DB
  private peakDb = SILENCE_DB
  private noteSeconds = 0
  private learntSeconds = USUAL_SECONDS
  private unlearntSeconds = 0

  constructor(private readonly forecast: Forecast, public setup: VoiceSetup) {}

  process(frame: VoiceFrame): void {
    const { knowsSinger, softDb, loudDb } = this.setup
    this.learn(frame)
    let rangeDb: number = RANGE_DB
    let { topDb } = this
    if (knowsSinger) {
      rangeDb = (loudDb - softDb) / (LOUD_DYNAMICS - SOFT_DYNAMICS)
      topDb = loudDb + (1 - LOUD_DYNAMICS) * rangeDb
    } else if (this.peakDb > SILENCE_DB) {
      topDb = clamp(topDb, this.peakDb, this.peakDb + (1 - LEAST_PEAK_DYNAMICS) * rangeDb)
    }
    frame.dynamics = Math.min(1, 1 + (frame.energyDb - topDb) / rangeDb)
    frame.expectedDynamics = clamp(1 + (this.forecast.expectedDb - topDb) / rangeDb, 0, 1)
  }

  private learn(frame: VoiceFrame): void {
    if (frame.onset) this.noteSeconds = 0
    if (frame.promptPitchHz > 0) {
      this.peakDb = Math.max(this.peakDb, frame.energyDb)
      this.noteSeconds += NOMINAL_HOP_SECONDS
      if (this.noteSeconds < MOST_SECONDS_A_NOTE) this.unlearntSeconds += NOMINAL_HOP_SECONDS
    } else if (this.unlearntSeconds > 0) {
      this.learntSeconds = Math.min(MEMORY_SECONDS, this.learntSeconds + this.unlearntSeconds)
      const wantedDb = clamp(USUAL_TOP_DB, this.peakDb + LEAST_HEADROOM_DB, this.peakDb + MOST_HEADROOM_DB)
      this.topDb += Math.min(1, this.unlearntSeconds / this.learntSeconds) * (wantedDb - this.topDb)
      this.peakDb -= this.unlearntSeconds * PEAK_FALL_DB_PER_SECOND
      this.unlearntSeconds = 0
    }
  }
}
