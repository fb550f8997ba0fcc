// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { powerToDb } from '../dsp/units.js'
import type { Int } from '../wasm/int.js'
import { BAND_COUNT, type HitBands } from './bands.js'

/** Each band is compared with its highest between these many hops ago: before this window, and over a low period. */
const NEWEST_PAST_HOPS = 3
const OLDEST_PAST_HOPS = 8
/** Noise rises by this much by chance. */
const CHANCE_RISE_DB = 3
/** The rise beyond that, averaged over the bands, at which a burst begins. */
const BURST_RISE_DB = 0.8
/** A band that lies 50 dB under the whole sound does not count. */
const MASKED_SHARE = 1e-5
/** One attack is one burst. */
const LEAST_GAP_HOPS = 8

/**
 * Finds each sudden rise anywhere in the spectrum, whatever the level. It errs toward too many: a vowel after its
 * consonant is one, and it is the kit that tells a hit from the rest.
 */
export class BurstDetector {
  /** How far the bands have risen with the last hop, on average, beyond what chance explains. */
  riseDb = 0
  /** The power against which the last hop was compared. */
  pastPower = 0
  /** The bands' powers, a row for each hop, oldest first. */
  private readonly past = new Float32Array(OLDEST_PAST_HOPS * BAND_COUNT)
  private readonly highest = new Float64Array(BAND_COUNT)
  private wasRising = false
  private waitingHops: Int = 0

  /** Whether a burst begins with this hop. */
  process(bands: HitBands): boolean {
    const { past, wasRising } = this
    this.riseDb = this.riseOf(bands)
    this.wasRising = this.riseDb > BURST_RISE_DB
    past.copyWithin(0, BAND_COUNT)
    for (let band = 0; band < BAND_COUNT; band++) past[past.length - BAND_COUNT + band] = bands.powers[band]
    if (this.waitingHops > 0) this.waitingHops--
    if (!this.wasRising || wasRising || this.waitingHops > 0) return false
    this.waitingHops = LEAST_GAP_HOPS
    return true
  }

  private riseOf({ powers, power }: HitBands): number {
    const { past, highest } = this
    this.pastPower = 0
    for (let band = 0; band < BAND_COUNT; band++) {
      highest[band] = 0
      for (let row = 0; row <= OLDEST_PAST_HOPS - NEWEST_PAST_HOPS; row++) {
        highest[band] = Math.max(highest[band], past[row * BAND_COUNT + band])
      }
      this.pastPower += highest[band]
    }
    const mask = MASKED_SHARE * Math.max(power, this.pastPower)
    let sumDb = 0
    for (let band = 0; band < BAND_COUNT; band++) {
      if (powers[band] <= highest[band]) continue
      sumDb += Math.max(0, powerToDb((powers[band] + mask) / (highest[band] + mask)) - CHANCE_RISE_DB)
    }
    return sumDb / BAND_COUNT
  }
}
