// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { smoothing } from '../../dsp/math.js'
import { SILENCE_DB, powerToDb } from '../../dsp/units.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from '../constants.js'
import { Mains } from './mains.js'

/** The room is taken to be this loud until it has been heard, so that only plain singing passes at first. */
const FIRST_GUESS_DB = -46
/** Anything quieter is as good as silence, and would only take longer to climb from. */
const QUIETEST_DB = -78
/** A louder sound at the mains' period is a singer who happens to be in tune with them. */
const LOUDEST_HUM_DB = -38
/** Long enough to know hum by. */
const FIRST_LISTEN_HOPS = hopsIn(0.07)
/** Slow enough that a consonant or a breath hardly counts. */
const RISE_DB_PER_HOP = 8 * NOMINAL_HOP_SECONDS
/** Slow enough to ride over the troughs of a rumble. */
const FALLING = smoothing(NOMINAL_HOP_SECONDS, 0.025)
const AVERAGING = smoothing(NOMINAL_HOP_SECONDS, 0.012)
/** A sound is no noise if it stays this periodic: within a note, and under the gate. */
const SUNG_PERIODICITY = 0.8
const TONE_PERIODICITY = 0.85
/** How far the noise may lie over the part of a tone that does not repeat, since that is measured in the low band. */
const HIDDEN_NOISE_DB = 3

/** The level of the room: it falls quickly to any quieter sound and rises slowly, never under a sung note. */
export class NoiseFloor {
  levelDb: number
  private heardDb: number
  private periodicity = 0
  private listenedHops: Int = 0
  private readonly mains: Mains

  /** @param gainDb How far the input is known to lie under the usual level. It moves every level above. */
  constructor(lowBand: Band, private readonly gainDb: number) {
    this.levelDb = this.heardDb = FIRST_GUESS_DB + gainDb
    this.mains = new Mains(lowBand)
  }

  process(frame: VoiceFrame): void {
    this.heardDb += AVERAGING * (frame.energyDb - this.heardDb)
    this.periodicity += AVERAGING * (frame.periodicity - this.periodicity)
    const isFaint = this.heardDb < LOUDEST_HUM_DB + this.gainDb
    if (isFaint) this.mains.process(frame)
    const isHum = isFaint && this.mains.heard
    if (this.listenedHops < FIRST_LISTEN_HOPS) this.listenFirst(frame, isHum)
    else if (isHum || this.periodicity < (frame.promptPitchHz > 0 ? SUNG_PERIODICITY : TONE_PERIODICITY)) {
      this.levelDb += Math.min(RISE_DB_PER_HOP, FALLING * (this.heardDb - this.levelDb))
    } else {
      // The noise is no stronger than the part of the sound that does not repeat, so a wrong floor mends itself.
      this.levelDb = Math.min(this.levelDb, this.heardDb + powerToDb(1 - this.periodicity) + HIDDEN_NOISE_DB)
    }
    this.levelDb = Math.max(QUIETEST_DB + this.gainDb, this.levelDb)
  }

  /** Takes the first sound for the room, unless it is a tone. The digital silence that opens many takes is no sound. */
  private listenFirst(frame: VoiceFrame, isHum: boolean): void {
    if (frame.energyDb === SILENCE_DB) this.levelDb = QUIETEST_DB + this.gainDb
    else if (++this.listenedHops === FIRST_LISTEN_HOPS && (isHum || this.periodicity < TONE_PERIODICITY)) {
      this.levelDb = Math.min(this.heardDb, LOUDEST_HUM_DB + this.gainDb)
    }
  }
}
