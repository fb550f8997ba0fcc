// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share, smoothing } from '../../dsp/math.js'
import { SILENCE_DB, dbToPower, powerToDb } from '../../dsp/units.js'
import { NOMINAL_HOP_SECONDS } from '../constants.js'
import type { VoiceFrame } from '../frame.js'

const AVERAGING = smoothing(NOMINAL_HOP_SECONDS, 0.012)
/** A sound this far under the singer's loudest is in a gap between their notes. The gate never comes nearer. */
const GAP_DB = 14
/** The loudest gives way slowly. While a band plays, it does so only to what is plainly the singer. */
const LOUDEST_FALL_DB_PER_HOP = 0.3 * NOMINAL_HOP_SECONDS
/** A gap opens with the end of the singer's own note and its echo, which dies at least this fast. */
const TAIL_SECONDS = 0.06
const ECHO_FALL_DB_PER_SECOND = 15
/** A chord repeats less well than a voice, and noise far less. */
const PITCHED_PERIODICITY = 0.7
/** The weight of the last gap in the band's level. */
const RECENCY = 0.3
/** Its loudest notes, with a drum on top, lie this far over that level. */
const CREST_DB = 12
/** A note that has started may sink this much further into the band. */
const HELD_DB = 6
/** A band is seldom as far under its level as the first, and as far as the second only when it has stopped. */
const LULL_DB = 18
const QUIET_DB = 28
/** A band would spoil the singer's periodicity, so a clean note doubts it as would a gap this far under its noise. */
const UNDER_NOTE_DB = 5

// Belief is counted in seconds of pitched sound heard in gaps.
/** One gap counts for no more than this, since it may be one long soft note. */
const MOST_SECONDS_A_GAP = 0.2
const SURE_SECONDS = 0.45
const MOST_SECONDS = 2
/** Quiet takes away this many times its length. Once the band is known, its playing gives back this share. */
const QUIET_WEIGHT = 4
const PLAYING_WEIGHT = 0.4
/** This much pitched sound with no pause for breath, which a voice then rises over, was the band's introduction. */
const INTRO_SECONDS = 1.2
const OVER_INTRO_DB = 16

/**
 * Learns that a band is playing, and how loud. A band is as loud as soft singing and as pitched, but it also plays
 * before the singer starts and between their phrases, where a singer on their own leaves quiet. A gap teaches nothing
 * until the singer is back, so a soft verse cannot shut the gate on itself.
 */
export class BackingLevel {
  /** What a note must exceed to be more than the band; silence when there is none. */
  gateDb = SILENCE_DB
  private heardDb = SILENCE_DB
  private periodicity = 0
  private loudestDb = SILENCE_DB
  private levelDb = SILENCE_DB
  private beliefSeconds = 0
  private isPlaying = false
  private gapSeconds = 0
  /** The pitched sound of the present gap: its length, and its power times that. */
  private pitchedSeconds = 0
  private pitchedEnergy = 0
  /** The pitched sound since the last quiet, in a gap or not: its length and its mean level. */
  private introSeconds = 0
  private introDb = SILENCE_DB

  process(frame: VoiceFrame): void {
    this.heardDb += AVERAGING * (frame.energyDb - this.heardDb)
    this.periodicity += AVERAGING * (frame.periodicity - this.periodicity)
    const isInGap = this.heardDb < this.loudestDb - GAP_DB
    const isSung = !isInGap && frame.promptPitchHz > 0
    const mayFall = !this.isPlaying || this.heardDb > this.loudestDb - GAP_DB / 2
    if (mayFall) this.loudestDb = Math.max(SILENCE_DB, this.loudestDb - LOUDEST_FALL_DB_PER_HOP)
    if (isSung) {
      this.loudestDb = Math.max(this.loudestDb, this.heardDb)
      this.closeGap()
      if (!this.isPlaying) this.weighQuiet(this.heardDb + powerToDb(1 - this.periodicity) - UNDER_NOTE_DB)
    } else if (isInGap) this.listenInGap()
    this.listenForIntro(isSung)
    this.isPlaying = this.beliefSeconds > (this.isPlaying ? 0 : SURE_SECONDS)
    const startDb = Math.min(this.levelDb + CREST_DB, this.loudestDb - GAP_DB)
    this.gateDb = this.isPlaying ? startDb - (frame.promptPitchHz > 0 ? HELD_DB : 0) : SILENCE_DB
  }

  private listenForIntro(isSung: boolean): void {
    const overDb = this.heardDb - this.introDb
    const doubtSeconds = QUIET_WEIGHT * NOMINAL_HOP_SECONDS * share(-overDb, LULL_DB, QUIET_DB)
    this.introSeconds = Math.max(0, this.introSeconds - doubtSeconds)
    if (this.periodicity < PITCHED_PERIODICITY || (doubtSeconds > 0 && this.introSeconds > 0)) return
    if (isSung && !this.isPlaying && overDb > OVER_INTRO_DB && this.introSeconds > INTRO_SECONDS) {
      this.levelDb = this.introDb
      this.beliefSeconds = Math.min(MOST_SECONDS, this.introSeconds)
    }
    this.introSeconds = Math.min(2 * INTRO_SECONDS, this.introSeconds + NOMINAL_HOP_SECONDS)
    this.introDb += (NOMINAL_HOP_SECONDS / this.introSeconds) * overDb
  }

  /** Doubts the band by as much as `mostDb`, the loudest that it can now be, is quiet. Returns that, from 0 to 1. */
  private weighQuiet(mostDb: number): number {
    const quietness = share(this.levelDb - mostDb, LULL_DB, QUIET_DB)
    this.beliefSeconds = Math.max(0, this.beliefSeconds - QUIET_WEIGHT * quietness * NOMINAL_HOP_SECONDS)
    return quietness
  }

  private listenInGap(): void {
    this.gapSeconds += NOMINAL_HOP_SECONDS
    const quietness = this.weighQuiet(this.heardDb)
    if (quietness === 0 && this.isPlaying) {
      this.beliefSeconds = Math.min(MOST_SECONDS, this.beliefSeconds + PLAYING_WEIGHT * NOMINAL_HOP_SECONDS)
    }
    const echoDb = this.loudestDb - GAP_DB - ECHO_FALL_DB_PER_SECOND * this.gapSeconds
    const isOwnSound = this.gapSeconds < TAIL_SECONDS || this.heardDb < echoDb
    if (quietness === 1) this.pitchedSeconds = this.pitchedEnergy = 0
    if (isOwnSound || this.periodicity < PITCHED_PERIODICITY) return
    this.pitchedSeconds += NOMINAL_HOP_SECONDS
    this.pitchedEnergy += NOMINAL_HOP_SECONDS * dbToPower(this.heardDb)
  }

  private closeGap(): void {
    if (this.pitchedSeconds > 0) {
      const seconds = Math.min(MOST_SECONDS_A_GAP, this.pitchedSeconds)
      const weight = Math.max((RECENCY * seconds) / MOST_SECONDS_A_GAP, seconds / (seconds + this.beliefSeconds))
      this.levelDb += weight * (powerToDb(this.pitchedEnergy / this.pitchedSeconds) - this.levelDb)
      this.beliefSeconds = Math.min(MOST_SECONDS, this.beliefSeconds + seconds)
    }
    this.gapSeconds = this.pitchedSeconds = this.pitchedEnergy = 0
  }
}
