// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share, smoothing } from '../../dsp/math.js'
import { powerToDb } from '../../dsp/units.js'
import type { Band } from '../band.js'
import { NOMINAL_HOP_SECONDS, WIDE_HOP_SAMPLES } from '../constants.js'
import type { VoiceFrame } from '../frame.js'
import type { Forecast } from './forecast.js'

/** A vowel or a voiced stop crosses zero like a tone below the first; aspiration and hiss, like one over the second. */
const VOWEL_HZ = 1200
const HISS_HZ = 2500
/** About the length of a consonant. */
const GATHERING = smoothing(NOMINAL_HOP_SECONDS, 0.04)
/** The gathered noise against the note, for an unvoiceness of 0 and of 1. */
const FAINT_DB = -30
const STRONG_DB = -16

/** Attack unvoiceness: the energy just before an onset, weighted by its zero-crossing rate. */
export class ConsonantMeter {
  private noisePower = 0

  constructor(private readonly band: Band, private readonly forecast: Forecast) {}

  process(frame: VoiceFrame): void {
    if (frame.onset) {
      frame.attackUnvoiceness = share(powerToDb(this.noisePower) - this.forecast.expectedDb, FAINT_DB, STRONG_DB)
    }
    // A bright vowel crosses zero often too, so only what does not repeat counts.
    const isNoise = frame.promptPitchHz === 0 && frame.energyDb > frame.gateDb
    const power = isNoise ? this.hissPower() * (1 - frame.periodicity) : 0
    // The small constant keeps a long note out of the slow denormal numbers.
    this.noisePower += GATHERING * (power + 1e-20 - this.noisePower)
  }

  private hissPower(): number {
    const { band } = this
    band.measure(WIDE_HOP_SAMPLES)
    return band.powers[0] * share(band.crossingHz, VOWEL_HZ, HISS_HZ)
  }
}
