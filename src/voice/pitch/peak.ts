// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { LAGS } from './correlogram.js'

/**
 * A parabola cuts the top off a bright voice's narrow peak, which would then lose to its multiples. This puts it
 * back.
 */
const NARROWNESS_GAIN = 0.8

/** A peak of a correlation curve, read between its samples. */
export class Peak {
  lag = 0
  height = 0

  /** Fits a parabola through the top at `lag` and its neighbours. */
  read(curve: Float32Array, lag: Int): void {
    const before = curve[lag - 1]
    const after = curve[lag + 1]
    const top = curve[lag]
    const bend = 2 * top - before - after
    const shift = bend > Math.abs(after - before) ? (after - before) / (2 * bend) : 0
    this.lag = lag + shift
    const rise = ((after - before) * shift) / 4
    this.height = Math.min(1, top + rise * (1 + NARROWNESS_GAIN * bend))
  }

  /** Reads the peak on whose slope `from` lies, going no further than `reach`. */
  climb(curve: Float32Array, from: Int, reach: Int = LAGS): void {
    const first = Math.max(1, from - reach)
    const last = Math.min(LAGS - 2, from + reach)
    let lag = from
    while (lag < last && curve[lag + 1] > curve[lag]) lag++
    while (lag > first && curve[lag - 1] > curve[lag]) lag--
    this.read(curve, lag)
  }
}
