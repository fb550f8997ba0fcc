import { median } from '../../dsp/math.js'
import type { Reading } from '../../stage/messages.js'

/** A long phrase. */
export const HISTORY_SECONDS = 6

/** The last few seconds of readings, oldest first. */
export class ReadingHistory {
  constructor(readonly readings: readonly Reading[] = []) {}

  get nowSeconds(): number {
    return this.readings.at(-1)?.timeSeconds ?? 0
  }

  plus(later: readonly Reading[]): ReadingHistory {
    if (later.length === 0) return this
    // The clock starts again when `play` does.
    const joined = new ReadingHistory(later[0].timeSeconds < this.nowSeconds ? later : [...this.readings, ...later])
    return new ReadingHistory(joined.last(HISTORY_SECONDS))
  }

  last(seconds: number): Reading[] {
    const fromSeconds = this.nowSeconds - seconds
    return this.readings.slice(this.readings.findLastIndex(({ timeSeconds }) => timeSeconds < fromSeconds) + 1)
  }

  /** The middle of the pitches sung in the last `seconds`; undefined if most of that time was a rest. */
  steadyPitchHz(seconds: number): number | undefined {
    const recent = this.last(seconds)
    const pitches = recent.map(({ pitchHz }) => pitchHz).filter((pitchHz) => pitchHz > 0)
    return pitches.length > recent.length / 2 ? median(pitches) : undefined
  }
}
