import { SILENCE_DB } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import type { VoiceSettings } from '../settings.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from '../timing.js'
import type { SingerLevels } from './singer-levels.js'

/** Nothing softer is a voice at any usable microphone gain. */
const LOWEST_GATE_DB = -72
const OVER_FLOOR_DB = 6
/** A singer's notes lie within this of their recent loudest. Echoes, breaths and headphone spill mostly do not. */
const UNDER_PEAK_DB = 32
const UNDER_SOFT_DB = 8
/** The whole travel of the sensitivity setting. */
const SENSITIVITY_RANGE_DB = 32
const PEAK_FALL_DB = 0.5 * NOMINAL_HOP_SECONDS
const FLOOR_RISE_DB = 6 * NOMINAL_HOP_SECONDS
const FIRST_LISTEN_HOPS = hopsIn(0.05)

/** Sets the level below which nothing counts as voice, from the room's noise and the singer's recent loudest. */
export class Gate {
  singer: SingerLevels | undefined = undefined
  private fixedDb = NaN
  private offsetDb = 0
  private floorDb = SILENCE_DB
  private peakDb = SILENCE_DB
  private smoothDb = SILENCE_DB
  private restHops = 0
  private hasFloor = false

  configure({ gateDb, sensitivity }: VoiceSettings): void {
    this.fixedDb = gateDb ?? NaN
    this.offsetDb = (0.5 - sensitivity) * SENSITIVITY_RANGE_DB
  }

  reset(): void {
    this.floorDb = this.peakDb = this.smoothDb = SILENCE_DB
    this.restHops = 0
    this.hasFloor = false
  }

  process(frame: VoiceFrame): void {
    this.listen(frame)
    const { singer } = this
    const singerDb = singer ? singer.softDb - UNDER_SOFT_DB : this.peakDb - UNDER_PEAK_DB
    const autoDb = Math.max(Math.max(LOWEST_GATE_DB, singerDb) + this.offsetDb, this.floorDb + OVER_FLOOR_DB)
    frame.gateDb = Number.isNaN(this.fixedDb) ? autoDb : this.fixedDb
  }

  private listen(frame: VoiceFrame): void {
    this.smoothDb += 0.2 * (frame.energyDb - this.smoothDb)
    this.peakDb -= PEAK_FALL_DB
    if (frame.promptPitchHz > 0) {
      this.peakDb = Math.max(this.peakDb, this.smoothDb)
      this.restHops = 0
    } else if (++this.restHops > FIRST_LISTEN_HOPS) {
      this.floorDb = this.hasFloor ? Math.min(this.smoothDb, this.floorDb + FLOOR_RISE_DB) : this.smoothDb
      this.hasFloor = true
    }
  }
}
