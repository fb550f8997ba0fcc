// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { CorrelogramKernel } from '../../wasm/generated/correlogram.js'
import { copyPart } from '../../wasm/vectors.js'
import { HIGHEST_PITCH_HZ, LOWEST_PITCH_HZ, LOW_HOP_SAMPLES } from '../constants.js'

/** Past the period of the lowest pitch, in whole groups of sixteen. */
export const LAGS = 208
/** The longest window, in hops. */
const ROWS = 8
const HISTORY_SAMPLES = LAGS + ROWS * LOW_HOP_SAMPLES
/** The history grows toward its start, through this much room, which is more than itself, and is then moved back. */
const SPARE_SAMPLES = 16 * LOW_HOP_SAMPLES

/** The prompt window covers most of a glottal cycle, and is never so short that noise looks periodic. */
const PROMPT_PERIODS = 0.8
const PROMPT_LEAST_SECONDS = 0.004
/**
 * The settled window and its lag together span this much, which centres them near the instant that `pitchHz`
 * describes.
 */
const SETTLED_SPAN_SECONDS = 0.026

/** How alike the latest sound is to the sound one lag before, from -1 to 1, for every lag that a voice can have. */
export class Correlogram {
  /** Over the shortest window that will do. */
  readonly prompt: Float32Array
  /** Over a longer one, and only where `settleAround` has asked. */
  readonly settled: Float32Array
  /** The first `peakCount` are the lags of the peaks in `prompt`, shortest first. */
  readonly peakLags: Int32Array
  peakCount: Int = 0
  readonly shortestLag: Int
  readonly longestLag: Int
  private readonly kernel: CorrelogramKernel
  private readonly hop: Float32Array
  private readonly history: Float32Array
  private readonly energies: Float32Array
  private readonly products: Float32Array
  private readonly promptWindows: Float32Array
  private readonly settledWindows: Float32Array
  /** The address of the newest row of `products`. */
  private newestRow: Int
  /** Where the newest of `history` and of `energies` lie in them. */
  private newestBytes: Int = 4 * SPARE_SAMPLES

  constructor(readonly rateHz: number) {
    const kernel = new CorrelogramKernel(4 * (3 * HISTORY_SAMPLES + 2 * SPARE_SAMPLES + (ROWS + 5) * LAGS))
    this.kernel = kernel
    this.hop = kernel.floats(LOW_HOP_SAMPLES)
    this.history = kernel.floats(SPARE_SAMPLES + HISTORY_SAMPLES)
    this.energies = kernel.floats(SPARE_SAMPLES + HISTORY_SAMPLES)
    this.products = kernel.floats(ROWS * LAGS)
    this.newestRow = this.products.byteOffset
    this.prompt = kernel.floats(LAGS)
    this.settled = kernel.floats(LAGS)
    this.peakLags = kernel.integers(LAGS)
    this.promptWindows = kernel.floats(LAGS)
    this.settledWindows = kernel.floats(LAGS)
    for (let lag = 0; lag < LAGS; lag++) {
      const prompt = Math.max(PROMPT_PERIODS * lag, PROMPT_LEAST_SECONDS * rateHz)
      const settled = Math.max(prompt, SETTLED_SPAN_SECONDS * rateHz - lag)
      this.promptWindows[lag] = Math.min(ROWS, prompt / LOW_HOP_SAMPLES)
      this.settledWindows[lag] = Math.min(ROWS, settled / LOW_HOP_SAMPLES)
    }
    this.shortestLag = Math.round(rateHz / HIGHEST_PITCH_HZ) | 0
    this.longestLag = Math.round(rateHz / LOWEST_PITCH_HZ) | 0
  }

  /** Takes the hop that lies before `end`. */
  process(samples: Float32Array, end: Int): void {
    const { kernel, hop, history, energies, products, prompt, peakLags } = this
    copyPart(samples, end - hop.length, hop, 0, hop.length)
    if (this.newestBytes === 0) {
      copyPart(history, 0, history, SPARE_SAMPLES, HISTORY_SAMPLES)
      copyPart(energies, 0, energies, SPARE_SAMPLES, HISTORY_SAMPLES)
      this.newestBytes = 4 * SPARE_SAMPLES
    }
    this.newestBytes -= hop.byteLength
    if (this.newestRow === products.byteOffset) this.newestRow += products.byteLength
    this.newestRow -= 4 * LAGS
    kernel.push(hop.byteOffset, hop.byteLength, history.byteOffset + this.newestBytes,
      energies.byteOffset + this.newestBytes, this.newestRow, 4 * LAGS)
    this.correlate(this.promptWindows, prompt, 0, LAGS)
    this.peakCount = kernel.findPeaks(prompt.byteOffset, this.shortestLag, this.longestLag + 1, peakLags.byteOffset)
  }

  /** Fills `settled` for the lags within `reach` of `lag`, and one more on each side. */
  settleAround(lag: Int, reach: Int): void {
    const firstOfEight = Math.max(0, lag - reach - 1) & ~7
    this.correlate(this.settledWindows, this.settled, firstOfEight, Math.min(LAGS, lag + reach + 2))
  }

  private correlate(windows: Float32Array, curve: Float32Array, firstLag: Int, endLag: Int): void {
    const { products } = this
    this.kernel.correlate(products.byteOffset, products.byteOffset + products.byteLength, this.newestRow, 4 * LAGS,
      this.energies.byteOffset + this.newestBytes, this.hop.byteLength, windows.byteOffset, curve.byteOffset,
      4 * firstLag, 4 * endLag)
  }
}
