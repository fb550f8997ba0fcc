// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { type Correlogram, LAGS } from './correlogram.js'
import { Peak } from './peak.js'

/** Aperiodicity below this is much a matter of chance, and tells little of which peak is the period. */
const CHANCE_APERIODICITY = 0.04
/** Every multiple of a period is a period too, so a longer one must be better: by its length to this power. */
const LENGTH_EXPONENT = 0.4
/**
 * Noise under a voice favours multiples too, so a period this far over the singer's recent one must be better
 * still.
 */
const FAR_BELOW = 1.6
const FAR_BELOW_COST = 2.5
/** A period that moves by less than this share in a hop is the same one. */
const STEADY_SHARE = 0.06

/** The peak of the correlogram that is most like the period of a voice, judged on this hop alone. */
export class Candidate {
  /** In samples; 0 when there is no peak at all. */
  lag = 0
  /** The correlation at `lag`. */
  periodicity = 0
  /** Whether the hop before had the same candidate. */
  steady = false
  /** The share by which the period has grown since that hop, if so. */
  growth = 0
  /** The singer's recent period, which its user keeps; 0 before any singing. */
  homeLag = 0
  private readonly peak = new Peak()
  private readonly lengthCosts = new Float32Array(LAGS)

  constructor(private readonly correlogram: Correlogram) {
    for (let lag = 0; lag < LAGS; lag++) this.lengthCosts[lag] = lag ** LENGTH_EXPONENT
  }

  process(): void {
    const { peak, correlogram } = this
    const lastLag = this.lag
    this.lag = this.periodicity = 0
    const farLag = this.homeLag > 0 ? FAR_BELOW * this.homeLag : Infinity
    let leastCost = Infinity
    for (let i = 0; i < correlogram.peakCount; i++) {
      const lag = correlogram.peakLags[i]
      peak.read(correlogram.prompt, lag)
      const cost = (CHANCE_APERIODICITY + 1 - peak.height) * this.lengthCosts[lag] * (lag > farLag ? FAR_BELOW_COST : 1)
      if (cost >= leastCost) continue
      leastCost = cost
      this.lag = peak.lag
      this.periodicity = peak.height
    }
    this.steady = Math.abs(this.lag - lastLag) < STEADY_SHARE * lastLag
    this.growth = this.steady ? this.lag / lastLag - 1 : 0
  }
}
