// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../wasm/int.js'
import { CorrelogramKernel } from '../../wasm/generated/correlogram.js'
import { HIGHEST_PITCH_HZ, LOWEST_PITCH_HZ, LOW_HOP_SAMPLES } from '../constants.js'

/** Past the period of the lowest pitch, in whole groups of sixteen. */
export const LAGS = 208
/** The longest window, in hops. A power of two. */
const ROWS = 8
const HISTORY_SAMPLES = LAGS + ROWS * LOW_HOP_SAMPLES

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
  private newestRow: Int = 0

  constructor(readonly rateHz: number) {
    const kernel = new CorrelogramKernel(4 * (3 * HISTORY_SAMPLES + (ROWS + 5) * LAGS))
    this.kernel = kernel
    this.hop = kernel.floats(LOW_HOP_SAMPLES)
    this.history = kernel.floats(HISTORY_SAMPLES)
    this.energies = kernel.floats(HISTORY_SAMPLES)
    this.products = kernel.floats(ROWS * LAGS)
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

  process(hop: Float32Array): void {
    const { kernel, history, prompt, peakLags } = this
    this.hop.set(hop)
    this.newestRow = (this.newestRow + ROWS - 1) % ROWS
    const row = this.products.byteOffset + 4 * LAGS * this.newestRow
    kernel.push(this.hop.byteOffset, hop.byteLength, history.byteOffset, this.energies.byteOffset,
      history.byteLength, row, 4 * LAGS)
    this.correlate(this.promptWindows, prompt, 0, LAGS)
    this.peakCount = kernel.findPeaks(prompt.byteOffset, this.shortestLag, this.longestLag + 1, peakLags.byteOffset)
  }

  /** Fills `settled` for the lags within `reach` of `lag`, and one more on each side. */
  settleAround(lag: Int, reach: Int): void {
    const firstOfVector = Math.max(0, lag - reach - 1) & ~3
    this.correlate(this.settledWindows, this.settled, firstOfVector, Math.min(LAGS, lag + reach + 2))
  }

  private correlate(windows: Float32Array, curve: Float32Array, firstLag: Int, endLag: Int): void {
    this.kernel.correlate(this.products.byteOffset, ROWS, this.newestRow, 4 * LAGS, this.energies.byteOffset,
      this.hop.byteLength, windows.byteOffset, curve.byteOffset, 4 * firstLag, 4 * endLag)
  }
}
