// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SILENCE_DB, powerToDb } from '../../dsp/units.js'
import type { Band } from '../band.js'
import type { VoiceFrame } from '../frame.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from '../constants.js'
import { FormantBands } from './formant-bands.js'

/** A pitched sound is measured over whole periods that last at least this long, which leaves no ripple. */
const LEAST_SECONDS = 0.006
const UNPITCHED_SECONDS = 0.008
/** As far back as anything looks for the foot of a rise. */
export const PAST_HOPS = hopsIn(0.04)
/** About as fast as a room lets a sound die, and far slower than a consonant cuts it. */
const PEAK_FALL_DB_PER_HOP = 55 * NOMINAL_HOP_SECONDS

/** Measures the level, and remembers its last few hundredths of a second. */
export class VoiceMeter {
  /** The level now, a hop ago, and so on. */
  readonly pastDb = new Float64Array(PAST_HOPS)
  /** How far the level lies under that of a moment ago. */
  fallDb = 0
  private peakDb = SILENCE_DB
  private readonly formantBands: FormantBands

  constructor(private readonly band: Band) {
    this.pastDb.fill(SILENCE_DB)
    this.formantBands = new FormantBands(band)
  }

  process(frame: VoiceFrame): void {
    const { band, pastDb } = this
    const hz = frame.promptPitchHz
    const windowSeconds = hz > 0 ? Math.ceil(LEAST_SECONDS * hz) / hz : UNPITCHED_SECONDS
    const windowSamples = Math.round(band.rateHz * windowSeconds) | 0
    band.measure(windowSamples)
    this.formantBands.process(frame, windowSamples)
    for (let age = PAST_HOPS - 1; age > 0; age--) pastDb[age] = pastDb[age - 1]
    frame.energyDb = powerToDb(band.powers[0])
    pastDb[0] = frame.energyDb
    this.peakDb = Math.max(frame.energyDb, this.peakDb - PEAK_FALL_DB_PER_HOP)
    this.fallDb = this.peakDb - frame.energyDb
  }
}
