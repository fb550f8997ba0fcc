// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { smoothing } from './math.js'
import { isWithin } from '../wasm/vectors.js'

/** Leaves room for the peaks between samples, and for rounding. */
const CEILING = 0.96
/** The gain stays down for longer than the lowest period, so that it does not bend each cycle of a bass note. */
const HOLD_SECONDS = 0.04
const RECOVERY_SECONDS = 0.1
/** Within a thousandth of a dB of no limiting at all. */
const RECOVERED_GAIN = 0.9999

/** Keeps a signal under full scale with no look-ahead, and so no delay. Below the ceiling it changes nothing. */
export class Limiter {
  private gain = 1
  private heldSamples: Int = 0
  private readonly holdSamples: Int
  private readonly recovery: number

  constructor(sampleRateHz: number) {
    this.holdSamples = Math.round(HOLD_SECONDS * sampleRateHz) | 0
    this.recovery = smoothing(1 / sampleRateHz, RECOVERY_SECONDS)
  }

  process(samples: Float32Array): void {
    if (this.gain === 1 && isWithin(samples, 0, samples.length, CEILING)) return
    let { gain, heldSamples } = this
    for (let n = 0; n < samples.length; n++) {
      if (heldSamples > 0) heldSamples--
      else gain = gain > RECOVERED_GAIN ? 1 : gain + this.recovery * (1 - gain)
      const size = Math.abs(samples[n])
      if (size * gain > CEILING) {
        gain = CEILING / size
        heldSamples = this.holdSamples
      }
      samples[n] *= gain
    }
    this.gain = gain
    this.heldSamples = heldSamples
  }
}
