/** Several for each pixel of a picture's width. */
const MOST_POINTS = 8192

const lower = (a: number, b: number): number => (a < b || Number.isNaN(b) ? a : b)
const higher = (a: number, b: number): number => (a > b || Number.isNaN(b) ? a : b)

/** A value over time, gathered in bounded memory: as it grows, neighbours merge and keep their extremes. */
export class Trace {
  readonly timesSeconds = new Float64Array(MOST_POINTS)
  readonly lows = new Float32Array(MOST_POINTS)
  readonly highs = new Float32Array(MOST_POINTS)
  length = 0
  private valuesPerPoint = 1
  private roomInLastPoint = 0

  /** From values at even steps. */
  static of(values: ArrayLike<number>, stepSeconds: number, startSeconds = 0): Trace {
    const trace = new Trace()
    for (let index = 0; index < values.length; index++) trace.add(startSeconds + index * stepSeconds, values[index])
    return trace
  }

  get endSeconds(): number {
    return this.timesSeconds[this.length - 1] ?? 0
  }

  /** In order of time. NaN leaves a gap, as for the pitch of silence. */
  add(timeSeconds: number, value: number): void {
    if (this.roomInLastPoint === 0) {
      if (this.length === MOST_POINTS) this.halve()
      this.timesSeconds[this.length] = timeSeconds
      this.lows[this.length] = this.highs[this.length] = NaN
      this.length++
      this.roomInLastPoint = this.valuesPerPoint
    }
    this.roomInLastPoint--
    if (!Number.isFinite(value)) return
    this.lows[this.length - 1] = lower(this.lows[this.length - 1], value)
    this.highs[this.length - 1] = higher(this.highs[this.length - 1], value)
  }

  private halve(): void {
    this.length /= 2
    this.valuesPerPoint *= 2
    for (let index = 0; index < this.length; index++) {
      this.timesSeconds[index] = this.timesSeconds[2 * index]
      this.lows[index] = lower(this.lows[2 * index], this.lows[2 * index + 1])
      this.highs[index] = higher(this.highs[2 * index], this.highs[2 * index + 1])
    }
  }
}
