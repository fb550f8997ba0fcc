import { smoothing } from '../../dsp/math.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS } from '../constants.js'

const AVERAGING = smoothing(NOMINAL_HOP_SECONDS, 0.008)
/** Hum repeats at the period of the mains about as well as at any other. A voice that happens to be near does not. */
const MARGIN = 0.02
/** Hum that is noisier than this is not periodic enough to pass for a tone. */
const MOST_APERIODICITY = 0.2

/** Tells mains hum and buzz, whose harmonics would pass for a low voice, by their period. */
export class Mains {
  heard = false
  private readonly lags: Int32Array
  /** The energy of the change over one period of each kind of mains. */
  private readonly changes = new Float64Array(2)
  private energy = 0

  constructor(private readonly band: Band) {
    this.lags = Int32Array.from([50, 60], (hz) => Math.round(band.rateHz / hz))
  }

  reset(): void {
    this.changes.fill(0)
    this.energy = 0
    this.heard = false
  }

  process(frame: VoiceFrame): void {
    const { history, hop } = this.band
    const { changes, lags } = this
    let energy = 1e-20
    let change50 = 1e-20
    let change60 = 1e-20
    // Hum is low, so every other sample will do.
    for (let n = history.length - hop.length; n < history.length; n += 2) {
      energy += history[n] ** 2
      change50 += (history[n] - history[n - lags[0]]) ** 2
      change60 += (history[n] - history[n - lags[1]]) ** 2
    }
    this.energy += AVERAGING * (energy - this.energy)
    changes[0] += AVERAGING * (change50 - changes[0])
    changes[1] += AVERAGING * (change60 - changes[1])
    const aperiodicity = Math.min(changes[0], changes[1]) / (2 * this.energy)
    this.heard = aperiodicity < Math.min(MOST_APERIODICITY, MARGIN + 2 * (1 - frame.periodicity))
  }
}
