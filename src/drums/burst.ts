// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Kit files hold sounds in these slices, so any change to them needs a new format version.
import { powerToDb } from '../dsp/units.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Int } from '../wasm/int.js'
import { BAND_COUNT, type HitBands } from './bands.js'

/** The hop that ends each slice. Short ones follow the attack, and long ones, to 230 ms, tell "ts" from "tss". */
export const SLICE_END_HOPS: Int[] = [2, 4, 6, 9, 12, 15, 22, 33, 45, 64, 85]
export const SLICE_COUNT = 11
export const SHAPE_LENGTH = SLICE_COUNT * BAND_COUNT
/** The first 16 ms, which is as long as a drum can wait without being felt to. */
export const PROMPT_SLICES = 3
/** What lies 45 dB under a burst's loudest so far is the room's as much as the singer's. */
const MASKED_SHARE = 3e-5

/** The start of one sound, as it is heard. */
export class Burst {
  /** The level of each band in dB, slice after slice. */
  readonly shape = new Float32Array(SHAPE_LENGTH)
  sliceCount: Int = 0
  /** The highest level within the prompt slices. */
  levelDb = 0
  /** The steepest rise within them. */
  riseDb = 0
  passesGate = false
  private readonly sums = new Float64Array(BAND_COUNT)
  private hops: Int = 0
  private loudestPower = 0

  reset(): void {
    this.sums.fill(0)
    this.sliceCount = this.hops = 0
    this.loudestPower = this.riseDb = 0
    this.passesGate = false
  }

  /** Returns true when this hop completes a slice. */
  process({ powers }: HitBands, riseDb: number, frame: VoiceFrame): boolean {
    const { sums, sliceCount } = this
    this.passesGate ||= frame.energyDb > frame.gateDb
    if (sliceCount < PROMPT_SLICES) this.riseDb = Math.max(this.riseDb, riseDb)
    for (let band = 0; band < BAND_COUNT; band++) sums[band] += powers[band]
    if (++this.hops < SLICE_END_HOPS[sliceCount]) return false

    const hops = this.hops - (sliceCount > 0 ? SLICE_END_HOPS[sliceCount - 1] : 0)
    let power = 0
    for (let band = 0; band < BAND_COUNT; band++) power += sums[band] / hops
    this.loudestPower = Math.max(this.loudestPower, power)
    for (let band = 0; band < BAND_COUNT; band++) {
      this.shape[sliceCount * BAND_COUNT + band] = powerToDb(sums[band] / hops + MASKED_SHARE * this.loudestPower)
    }
    if (sliceCount < PROMPT_SLICES) this.levelDb = powerToDb(this.loudestPower)
    sums.fill(0)
    this.sliceCount++
    return true
  }
}
