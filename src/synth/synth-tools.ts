// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SimdFft } from '../dsp/fft.js'
import type { Int } from '../wasm/int.js'
import { GrainMaker } from './grain-maker.js'

/** Linear interpolation in a table of 2048 leaves harmonic k an error of (k / 2048) squared: 80 dB down at 20. */
export const LONG_TABLE_BITS = 11
/** A table of half the length is as clean for a note whose strong harmonics are all low ones. */
export const SHORT_TABLE_BITS = 10

/** The transforms and tables that notes use in turn. One set serves an engine, so a new note finds it in the cache. */
export class SynthTools {
  readonly longFft = new SimdFft(1 << LONG_TABLE_BITS)
  readonly shortFft = new SimdFft(1 << SHORT_TABLE_BITS)
  readonly grains: GrainMaker

  constructor(readonly sampleRateHz: number, readonly hopSamples: Int) {
    this.grains = new GrainMaker(sampleRateHz)
  }

  get hopSeconds(): number {
    return this.hopSamples / this.sampleRateHz
  }
}
