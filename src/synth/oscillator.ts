// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SimdFft } from '../dsp/fft.js'
import type { Int } from '../wasm/int.js'
import type { Spectrum } from './spectrum.js'

/** Linear interpolation in a table this long leaves harmonic k an error of (k / 2048) squared: 80 dB down at 20. */
const TABLE_SIZE = 2048
/** Harmonics fade out between these shares of the sample rate, so that none is heard to leave or to alias. */
const FADE_FROM = 0.42
export const HIGHEST_SHARE_OF_RATE = 0.47

/**
 * Plays a note's harmonics. An inverse FFT turns each spectrum into one period, and the sound crossfades from period to
 * period on one running phase. So the pitch is free of any bin or window, and a hundred harmonics cost as little as
 * one.
 */
export class Oscillator {
  /** Periods since `reset`. */
  periods = 0
  private reachedHz = 0
  /** Its samples are the latest period. */
  private readonly fft = new SimdFft(TABLE_SIZE)
  private readonly previous = new Float32Array(TABLE_SIZE)
  private fade = 1
  private fadeStep = 0

  constructor(private readonly sampleRateHz: number) {}

  /** Starts with no glide. */
  reset(pitchHz: number): void {
    this.periods = 0
    this.reachedHz = pitchHz
  }

  /** Moves to a new spectrum over so many samples, or at once for 0. */
  load(spectrum: Spectrum, fadeSamples: Int): void {
    const { fft, sampleRateHz } = this
    spectrum.writePeriod(fft, FADE_FROM * sampleRateHz, HIGHEST_SHARE_OF_RATE * sampleRateHz)
    this.previous.set(fft.samples)
    fft.inverse()
    this.fade = fadeSamples === 0 ? 1 : 0
    this.fadeStep = fadeSamples === 0 ? 0 : 1 / fadeSamples
  }

  /** @param pitchHz To be reached by the end of this hop. */
  process(pitchHz: number, output: Float32Array): void {
    const { previous } = this
    const latest = this.fft.samples
    const placesPerHz = TABLE_SIZE / this.sampleRateHz
    const stepChange = ((pitchHz - this.reachedHz) * placesPerHz) / output.length
    const start = (this.periods - Math.floor(this.periods)) * TABLE_SIZE
    const { fadeStep } = this
    let { fade } = this
    let step = this.reachedHz * placesPerHz
    let place = start
    for (let n = 0; n < output.length; n++) {
      const whole = place | 0
      const fraction = place - whole
      const here = whole & (TABLE_SIZE - 1)
      const next = (whole + 1) & (TABLE_SIZE - 1)
      const older = previous[here] + fraction * (previous[next] - previous[here])
      const newer = latest[here] + fraction * (latest[next] - latest[here])
      output[n] = fade < 1 ? older + fade * (newer - older) : newer
      fade += fadeStep
      step += stepChange
      place += step
    }
    this.fade = fade
    this.periods += (place - start) / TABLE_SIZE
    this.reachedHz = pitchHz
  }
}
