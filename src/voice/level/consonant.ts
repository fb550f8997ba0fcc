import { share, smoothing } from '../../dsp/math.js'
import { dbToGain, powerToDb } from '../../dsp/units.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS, WIDE_HOP_SAMPLES } from '../constants.js'

/** A vowel or a voiced stop crosses zero like a tone below the first; aspiration and hiss, like one near the second. */
const VOWEL_HZ = 1200
const HISS_HZ = 2500
/** About the length of a consonant. */
const GATHERING = smoothing(NOMINAL_HOP_SECONDS, 0.04)
/** The gathered noise against the note, for an unvoiceness of 0 and of 1. */
const FAINT_DB = -36
const STRONG_DB = -16

/** Attack unvoiceness: the energy just before an onset, weighted by its zero-crossing rate. */
export class Consonant {
  private noisePower = 0

  constructor(private readonly band: Band) {}

  reset(): void {
    this.noisePower = 0
  }

  process(frame: VoiceFrame): void {
    const { band } = this
    if (frame.onset) frame.attackUnvoiceness = share(powerToDb(this.noisePower) - frame.energyDb, FAINT_DB, STRONG_DB)
    let power = 0
    if (frame.promptPitchHz === 0 && frame.energyDb > frame.gateDb) {
      band.measure(WIDE_HOP_SAMPLES)
      // Rice's formula: the zero-crossing rate follows from the power of the signal and that of its slope.
      const crossingHz = (band.rateHz / (2 * Math.PI)) * Math.sqrt(band.powers[1] / (band.powers[0] + 1e-20))
      power = Math.max(0, band.powers[0] - dbToGain(2 * frame.gateDb)) * share(crossingHz, VOWEL_HZ, HISS_HZ)
    }
    this.noisePower += GATHERING * (power + 1e-20 - this.noisePower)
  }
}
