import { smoothing } from './math.js'
import { SILENCE_DB } from './units.js'

/** The level is taken over about the longest period that a note can have. */
const LEVEL_SECONDS = 0.02
const SILENCE_POWER = 10 ** (SILENCE_DB / 10)

/** The peak of each block, and a smoothed RMS level. */
export class Meter {
  peak = 0
  levelDb = SILENCE_DB
  private power = SILENCE_POWER
  private readonly step: number

  constructor(blockSeconds: number) {
    this.step = smoothing(blockSeconds, LEVEL_SECONDS)
  }

  process(block: Float32Array): void {
    let largest = 0
    let sum = 0
    for (let n = 0; n < block.length; n++) {
      const square = block[n] * block[n]
      sum += square
      if (square > largest) largest = square
    }
    this.peak = Math.sqrt(largest)
    this.power += this.step * (sum / block.length + SILENCE_POWER - this.power)
    this.levelDb = 10 * Math.log10(this.power)
  }
}
