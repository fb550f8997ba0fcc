import { smoothing } from './math.js'
import { SILENCE_DB } from './units.js'

/** The level is taken over about the longest period that a note can have. */
const LEVEL_SECONDS = 0.02
const SILENCE_POWER = 10 ** (SILENCE_DB / 10)

/** A smoothed RMS level. */
export class Meter {
  levelDb = SILENCE_DB
  private power = SILENCE_POWER
  private readonly step: number

  constructor(blockSeconds: number) {
    this.step = smoothing(blockSeconds, LEVEL_SECONDS)
  }

  process(block: Float32Array): void {
    let sum = 0
    for (let n = 0; n < block.length; n++) sum += block[n] * block[n]
    this.power += this.step * (sum / block.length + SILENCE_POWER - this.power)
    this.levelDb = 10 * Math.log10(this.power)
  }
}
