// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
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
  /** A period of 50 Hz and of 60 Hz, in samples. */
  private readonly lag50: Int
  private readonly lag60: Int
  /** The energy of the change over one period of each kind of mains. */
  private change50 = 0
  private change60 = 0
  private energy = 0

  constructor(private readonly band: Band) {
    this.lag50 = Math.round(band.rateHz / 50) | 0
    this.lag60 = Math.round(band.rateHz / 60) | 0
  }

  process(frame: VoiceFrame): void {
    const { history, end, hopSamples } = this.band
    const { lag50, lag60 } = this
    let energy = 1e-20
    let change50 = 1e-20
    let change60 = 1e-20
    // Hum is low, so every other sample will do.
    for (let n = end - hopSamples; n < end; n += 2) {
      const sample = history[n], step50 = sample - history[n - lag50], step60 = sample - history[n - lag60]
      energy += sample * sample
      change50 += step50 * step50
      change60 += step60 * step60
    }
    this.energy += AVERAGING * (energy - this.energy)
    this.change50 += AVERAGING * (change50 - this.change50)
    this.change60 += AVERAGING * (change60 - this.change60)
    const aperiodicity = Math.min(this.change50, this.change60) / (2 * this.energy)
    this.heard = aperiodicity < Math.min(MOST_APERIODICITY, MARGIN + 2 * (1 - frame.periodicity))
  }
}
