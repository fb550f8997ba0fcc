import { type Correlogram, LAGS } from './correlogram.js'
import { Peak } from './peak.js'

/** Aperiodicity below this is a matter of chance, and tells nothing of which peak is the period. */
const LEAST_APERIODICITY = 0.03
/** Every multiple of a period is a period too, so each octave down must be this much better. */
const COST_PER_OCTAVE_DOWN = 0.35
/** What a path pays to glide, and the most that it pays to leap. */
const COST_PER_OCTAVE_MOVED = 8
const LEAP_COST = 2
/** How much of a path's cost is remembered from one hop to the next. */
const MEMORY = 0.9

class Paths {
  count = 0
  readonly octaves = new Float64Array(LAGS / 2)
  readonly costs = new Float64Array(LAGS / 2)
}

/** Chooses the peak of the correlogram that is the voice's period: the end of the cheapest path through recent peaks. */
export class PeriodTracker {
  /** In samples; 0 when there is no peak at all. */
  lag = 0
  /** The correlation at `lag`. */
  periodicity = 0
  /** For how many hops the chosen period has moved without a leap. */
  steadyHops = 0
  private paths = new Paths()
  private earlierPaths = new Paths()
  private readonly peak = new Peak()

  reset(): void {
    this.paths.count = 0
    this.lag = 0
    this.steadyHops = 0
  }

  process(correlogram: Correlogram): void {
    const { peak, paths: earlier, earlierPaths: paths } = this
    this.paths = paths
    this.earlierPaths = earlier
    const lastLag = this.lag
    this.lag = 0
    this.periodicity = 0
    let leastCost = Infinity
    paths.count = correlogram.peakCount
    for (let i = 0; i < paths.count; i++) {
      peak.read(correlogram.prompt, correlogram.peakLags[i])
      const octave = Math.log2(peak.lag)
      let arrival = LEAP_COST
      for (let j = 0; j < earlier.count; j++) {
        arrival = Math.min(arrival, earlier.costs[j] + COST_PER_OCTAVE_MOVED * Math.abs(octave - earlier.octaves[j]))
      }
      const cost = arrival + Math.log(LEAST_APERIODICITY + 1 - peak.height) + COST_PER_OCTAVE_DOWN * octave
      paths.octaves[i] = octave
      paths.costs[i] = cost
      if (cost < leastCost) {
        leastCost = cost
        this.lag = peak.lag
        this.periodicity = peak.height
      }
    }
    for (let i = 0; i < paths.count; i++) paths.costs[i] = MEMORY * (paths.costs[i] - leastCost)
    this.steadyHops = Math.abs(this.lag - lastLag) < 0.06 * lastLag ? this.steadyHops + 1 : 0
  }
}
