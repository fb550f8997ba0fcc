// A bar as a reader counts it: in beats of a quarter note, or of a dotted quarter where eighths go in threes.
import { barBeats } from '../../score/notes.js'
import { isCompound } from '../../score/rhythm-prior.js'
import type { Meter } from '../../score/score.js'

/** Ticks to the quarter note. A thirty-second is 3, and one of a triplet 2. */
export const QUARTER = 24
export const EIGHTH = QUARTER / 2
export const DOTTED_QUARTER = 3 * EIGHTH

/** From `start` up to `end`, in ticks from the score's beat 0. */
export interface Ticks {
  start: number
  end: number
}

export class Bars {
  readonly ticks: number
  private readonly beatStarts: number[] = []

  constructor(readonly meter: Meter) {
    this.ticks = barBeats(meter) * QUARTER
    for (let tick = 0; tick < this.ticks;) {
      this.beatStarts.push(tick)
      // 5/8 and 7/8 end with their group of three.
      const isThree = (isCompound(meter) && meter.unit === 8) || this.ticks - tick === DOTTED_QUARTER
      tick += isThree ? DOTTED_QUARTER : QUARTER
    }
  }

  barAt(tick: number): Ticks {
    const start = Math.floor(tick / this.ticks) * this.ticks
    return { start, end: start + this.ticks }
  }

  beatAt(tick: number): Ticks {
    const bar = this.barAt(tick)
    const next = this.beatStarts.findIndex((start) => bar.start + start > tick)
    return next < 0
      ? { start: bar.start + this.beatStarts[this.beatStarts.length - 1], end: bar.end }
      : { start: bar.start + this.beatStarts[next - 1], end: bar.start + this.beatStarts[next] }
  }

  /** In a bar of four beats, the line between its halves, which the eye needs to see. Otherwise NaN. */
  middleAt(tick: number): number {
    return this.beatStarts.length === 4 ? this.barAt(tick).start + this.beatStarts[2] : NaN
  }
}
