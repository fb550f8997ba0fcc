import { SILENCE_DB } from '../../dsp/units.js'
import { hopsIn } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { SingerLevels } from '../setup.js'
import { LOUD_DYNAMICS, RANGE_DB, SOFT_DYNAMICS } from './dynamics.js'

const BINS_PER_DB = 4
const BIN_COUNT = -SILENCE_DB * BINS_PER_DB + 1
/** A sound is singing once it has repeated this well for this long. The gate has no say, since it knows the gain. */
const SUNG_PERIODICITY = 0.8
const SUNG_HOPS = hopsIn(0.02)
/** Pitched sound further than this under the loudest is hum, spill or echo, of which a take may hold any amount. */
const SINGER_SPAN_DB = 25
/** These shares of the singing lie over its loudest, which a bump must not set, and over its loud level. */
const LOUDEST_TAIL = 0.002
const LOUD_TAIL = 0.02
/** Loud singing is put this far under the scale's loud mark, where a live singer's level comes to rest too. */
const HEADROOM_DB = 3
/** This share of the rest is louder than the room: breaths, consonants and echoes. */
const ROOM_TAIL = 0.8

function binOf(levelDb: number): number {
  return Math.max(0, Math.min(BIN_COUNT - 1, Math.round((levelDb - SILENCE_DB) * BINS_PER_DB)))
}

/** The level that the share `tail` of the frames from `fromDb` up exceeds; NaN if there are none. */
function levelUnder(counts: Uint32Array, tail: number, fromDb = SILENCE_DB): number {
  let left = tail * counts.subarray(binOf(fromDb)).reduce((sum, count) => sum + count, 0)
  const bin = counts.findLastIndex((count) => (left -= count) < 0)
  return bin < 0 ? NaN : SILENCE_DB + bin / BINS_PER_DB
}

/** Finds the levels of a whole take, so that it plays alike at any gain. Its memory does not grow with the take. */
export class LevelSurvey {
  private readonly sungCounts = new Uint32Array(BIN_COUNT)
  private readonly restCounts = new Uint32Array(BIN_COUNT)
  private periodicHops = 0

  add({ periodicity, energyDb }: Pick<VoiceFrame, 'periodicity' | 'energyDb'>): void {
    this.periodicHops = periodicity > SUNG_PERIODICITY ? this.periodicHops + 1 : 0
    const counts = this.periodicHops > SUNG_HOPS ? this.sungCounts : this.restCounts
    counts[binOf(energyDb)]++
  }

  /** Undefined when nothing was sung. Soft lies a fixed way under loud, so that an even take is not made uneven. */
  get levels(): SingerLevels | undefined {
    const loudestDb = levelUnder(this.sungCounts, LOUDEST_TAIL)
    if (Number.isNaN(loudestDb)) return undefined
    const loudDb = levelUnder(this.sungCounts, LOUD_TAIL, loudestDb - SINGER_SPAN_DB) + HEADROOM_DB
    const softDb = loudDb - (LOUD_DYNAMICS - SOFT_DYNAMICS) * RANGE_DB
    return { noiseFloorDb: Math.min(softDb, levelUnder(this.restCounts, ROOM_TAIL)), softDb, loudDb, isSurveyed: true }
  }
}
