/** A steady beat through the last few of a run of taps or clock ticks, each of which is a little early or late. */
export class SteadyBeat {
  private times: number[] = []

  /**
   * @param keptCount More are steadier, and slower to follow a change.
   * @param longestGapSeconds A longer wait begins a new run.
   */
  constructor(
    private readonly keptCount: number,
    private readonly longestGapSeconds: number,
  ) {}

  /** Gives the least-squares line through the run, as its period and its time for this last one. Undefined at first. */
  add(seconds: number): { periodSeconds: number; seconds: number } | undefined {
    const goesOn = Math.abs(seconds - (this.times.at(-1) ?? -Infinity)) <= this.longestGapSeconds
    const times = (this.times = [...(goesOn ? this.times : []), seconds].slice(-this.keptCount))
    const middle = (times.length - 1) / 2
    const mean = times.reduce((sum, time) => sum + time, 0) / times.length
    const periodSeconds =
      times.reduce((sum, time, index) => sum + (index - middle) * (time - mean), 0) /
      times.reduce((sum, _, index) => sum + (index - middle) ** 2, 0)
    return periodSeconds > 0 ? { periodSeconds, seconds: mean + middle * periodSeconds } : undefined
  }
}
