// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { smoothing } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from '../constants.js'

// A "gap" is the input's level less the output's.
/** A softer output feeds nothing back that would pass the gate. */
const AUDIBLE_DB = -60
/** Speakers that reach the microphone more strongly than this would howl. */
const STRONGEST_COUPLING_DB = -10
/** A room passes some pitches this much more strongly than others. */
const ROOM_SPREAD_DB = 10
/** When the singer stops and only the speakers are left, the gap falls at least this much. */
const DROP_DB = 6
const SURE_HOPS = hopsIn(0.12)
/** At the start of a note the output has not yet risen, so the gap says nothing. */
const ATTACK_HOPS = hopsIn(0.08)
/** The output's level is an average, which lags when the output falls faster than this. */
const FASTEST_FALL_DB_PER_HOP = 100 * NOMINAL_HOP_SECONDS
/** While a note is in doubt the coupling is forgotten at this rate, in case headphones have given way to speakers. */
const FORGETTING_DB_PER_HOP = 2 * NOMINAL_HOP_SECONDS
/** The gate stays this far over the speakers' sound, and comes down no faster than a room's echo dies. */
const OVER_FEEDBACK_DB = 8
const ECHO_FALL_DB_PER_HOP = 60 * NOMINAL_HOP_SECONDS
/** A voice that is back, no louder, before the gate has fallen this far was there all along. */
const FALSE_ALARM_FALL_DB = 16
/** The coupling is then at least this much weaker than it seemed. */
const FALSE_ALARM_COUPLING_DB = 30
const AVERAGING = smoothing(NOMINAL_HOP_SECONDS, 0.04)

/**
 * Ends a note that only the speakers are holding. The input can never be softer than what is fed back, so the lowest
 * gap ever seen bounds the coupling: on headphones the first note's end puts it far under any singing.
 */
export class Feedback {
  outputDb = SILENCE_DB
  /** What the input must exceed to be more than the speakers' sound. */
  gateDb = SILENCE_DB
  private lastOutputDb = SILENCE_DB
  private couplingDb = 0
  private gapDb = 0
  private sungGapDb = SILENCE_DB
  private cutDb = SILENCE_DB
  private noteHops: Int = 0
  private suspectHops: Int = 0

  process(frame: VoiceFrame): void {
    const gapDb = frame.energyDb - this.outputDb
    const isAudible = this.outputDb > AUDIBLE_DB
    const isLagging = this.lastOutputDb - this.outputDb >= FASTEST_FALL_DB_PER_HOP
    if (isAudible && !isLagging) this.couplingDb = Math.min(this.couplingDb, gapDb)
    // The scale of dynamics moves between phrases, and the gap of singing with it.
    if (!isAudible) this.sungGapDb = SILENCE_DB
    this.lastOutputDb = this.outputDb
    this.gateDb = Math.max(SILENCE_DB, this.gateDb - ECHO_FALL_DB_PER_HOP)
    this.noteHops = isAudible && frame.promptPitchHz > 0 ? Math.min(ATTACK_HOPS, this.noteHops + 1) : 0
    if (this.noteHops === ATTACK_HOPS) this.watchNote(frame)
    else {
      this.gapDb = gapDb
      this.suspectHops = 0
    }
    const fallenDb = this.cutDb + OVER_FEEDBACK_DB - this.gateDb
    if (this.noteHops === 1 && fallenDb < FALSE_ALARM_FALL_DB && frame.energyDb < this.cutDb + OVER_FEEDBACK_DB / 2) {
      this.couplingDb -= FALSE_ALARM_COUPLING_DB
      this.gateDb = this.cutDb = SILENCE_DB
    }
  }

  private watchNote(frame: VoiceFrame): void {
    this.gapDb += AVERAGING * (frame.energyDb - this.outputDb - this.gapDb)
    this.sungGapDb = Math.max(this.sungGapDb, this.gapDb)
    const isInDoubt = this.gapDb < Math.min(STRONGEST_COUPLING_DB, this.sungGapDb - DROP_DB)
    if (isInDoubt) this.couplingDb += FORGETTING_DB_PER_HOP
    this.suspectHops = isInDoubt && this.gapDb < this.couplingDb + ROOM_SPREAD_DB ? this.suspectHops + 1 : 0
    if (this.suspectHops < SURE_HOPS) return
    this.cutDb = frame.energyDb
    this.gateDb = frame.energyDb + OVER_FEEDBACK_DB
  }
}
