// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { smoothing } from './math.js'
import { SILENCE_DB, dbToPower, powerToDb } from './units.js'
import { meanSquare } from '../wasm/vectors.js'

/** The level is taken over about the longest period that a note can have. */
const LEVEL_SECONDS = 0.02
const SILENCE_POWER = dbToPower(SILENCE_DB)

/** A smoothed RMS level. */
export class LevelMeter {
  levelDb = SILENCE_DB
  private power = SILENCE_POWER
  private readonly step: number

  constructor(blockSeconds: number) {
    this.step = smoothing(blockSeconds, LEVEL_SECONDS)
  }

  process(block: Float32Array): void {
    this.power += this.step * (meanSquare(block) + SILENCE_POWER - this.power)
    this.levelDb = powerToDb(this.power)
  }
}
