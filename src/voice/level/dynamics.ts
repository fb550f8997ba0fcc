import { clamp } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from '../timing.js'
import type { SingerLevels } from './singer-levels.js'

/** Until the singer has been heard: a microphone set so that the loudest singing just stays clear of clipping. */
const USUAL_LOUD_DB = -9
const RANGE_DB = 34
/** However low the gain, the loudest note so far counts as at least this. */
const LEAST_PEAK_DYNAMICS = 0.2
const HEADROOM_DB = 3
/** How much singing it takes to move most of the way from the usual levels to this singer's. */
const SETTLING_SECONDS = 10
/** One long note tells no more of a singer than a short one. */
const MOST_SECONDS_A_NOTE = 0.7
const PEAK_FALL_DB_PER_SECOND = 0.1
/** Where a profile's soft and loud singing fall, leaving room beyond both. */
const SOFT_DYNAMICS = 0.15
const LOUD_DYNAMICS = 0.9
const RISE_HOPS = hopsIn(0.08)
const USUAL_PEAK_WEIGHT = 0.5

/** Puts the level on the singer's own scale, which it learns between notes, and foresees each note's peak. */
export class Dynamics {
  singer: SingerLevels | undefined = undefined
  private loudDb = USUAL_LOUD_DB
  private peakDb = SILENCE_DB
  private notePeakDb = SILENCE_DB
  private usualPeakDb = NaN
  private noteHops = 0
  private unlearntSeconds = 0

  reset(): void {
    this.loudDb = USUAL_LOUD_DB
    this.peakDb = this.notePeakDb = SILENCE_DB
    this.usualPeakDb = NaN
    this.noteHops = this.unlearntSeconds = 0
  }

  process(frame: VoiceFrame): void {
    if (frame.onset) this.beginNote()
    if (frame.promptPitchHz > 0) {
      this.notePeakDb = Math.max(this.notePeakDb, frame.energyDb)
      this.peakDb = Math.max(this.peakDb, frame.energyDb)
      if (++this.noteHops * NOMINAL_HOP_SECONDS < MOST_SECONDS_A_NOTE) this.unlearntSeconds += NOMINAL_HOP_SECONDS
    } else if (this.unlearntSeconds > 0) this.learn()

    const { singer } = this
    const rangeDb = singer ? (singer.loudDb - singer.softDb) / (LOUD_DYNAMICS - SOFT_DYNAMICS) : RANGE_DB
    const heardDb = this.peakDb > SILENCE_DB ? this.peakDb : this.loudDb
    const topDb = singer
      ? singer.loudDb + (1 - LOUD_DYNAMICS) * rangeDb
      : clamp(this.loudDb, heardDb, heardDb + (1 - LEAST_PEAK_DYNAMICS) * rangeDb)
    frame.dynamics = Math.min(1, 1 + (frame.energyDb - topDb) / rangeDb)
    const toCome = Math.max(0, 1 - this.noteHops / RISE_HOPS)
    const shortfallDb = this.usualPeakDb > this.notePeakDb ? this.usualPeakDb - this.notePeakDb : 0
    const expectedDb = this.notePeakDb + toCome * (1 - frame.attackSharpness) * USUAL_PEAK_WEIGHT * shortfallDb
    frame.expectedDynamics = clamp(1 + (expectedDb - topDb) / rangeDb, 0, 1)
  }

  private beginNote(): void {
    if (this.noteHops > RISE_HOPS) {
      this.usualPeakDb = Number.isNaN(this.usualPeakDb) ? this.notePeakDb : (this.usualPeakDb + this.notePeakDb) / 2
    }
    this.notePeakDb = SILENCE_DB
    this.noteHops = 0
  }

  private learn(): void {
    const weight = Math.min(1, this.unlearntSeconds / SETTLING_SECONDS)
    this.loudDb += weight * (this.peakDb + HEADROOM_DB - this.loudDb)
    this.peakDb -= this.unlearntSeconds * PEAK_FALL_DB_PER_SECOND
    this.unlearntSeconds = 0
  }
}
