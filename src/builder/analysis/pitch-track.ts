import { clamp } from '../../dsp/math.js'
import { likenessAt, nearestPeriod } from '../../dsp/period.js'
import type { Sound } from '../../dsp/sound.js'
import { STEP_SECONDS, bandPass, indexOfMax } from './curves.js'

/** High notes are compared several periods apart, since one period is too few samples to time to a cent. */
const SHORTEST_LAG_SECONDS = 0.004
const SHORTEST_WINDOW_SECONDS = 0.012
/** Below this likeness the pitch is not trusted, and the last one is held. */
const TRUSTED = 0.8
/** Half a semitone in a step: faster than any scoop, and too little to reach another period. */
const LARGEST_CHANGE = 0.03
const ANCHORS_TRIED = 24

/** Follows the pitch of one note to about a cent, outward from where it is most like `nearHz`. */
export class PitchTracker {
  private readonly samples: Float32Array
  private readonly sampleRateHz: number
  private readonly periods: number
  private readonly windowSamples: number

  constructor(
    sound: Sound,
    private readonly nearHz: number,
  ) {
    // The ear takes pitch from the low harmonics; a stiff string's upper ones are sharp.
    this.samples = bandPass(sound, 0.7 * nearHz, clamp(3000, 2 * nearHz, 5 * nearHz)).samples
    this.sampleRateHz = sound.sampleRateHz
    this.periods = Math.ceil(SHORTEST_LAG_SECONDS * nearHz)
    this.windowSamples = Math.round(
      (Math.max(2, Math.ceil(SHORTEST_WINDOW_SECONDS * nearHz)) * this.sampleRateHz) / nearHz,
    )
  }

  /** The pitch at each step. */
  track(): Float32Array {
    const count = Math.ceil(this.samples.length / this.sampleRateHz / STEP_SECONDS) + 1
    const nearLag = (this.periods * this.sampleRateHz) / this.nearHz
    const tried = Array.from({ length: ANCHORS_TRIED }, (_, i) => Math.floor(((i + 0.5) * count) / ANCHORS_TRIED))
    const anchor = tried[indexOfMax(tried.map((step) => this.likeness(step, Math.round(nearLag))))]
    const lags = new Float32Array(count)
    lags[anchor] = this.climb(anchor, nearLag)
    for (let step = anchor + 1; step < count; step++) lags[step] = this.climb(step, lags[step - 1])
    for (let step = anchor - 1; step >= 0; step--) lags[step] = this.climb(step, lags[step + 1])
    return lags.map((lag) => (this.periods * this.sampleRateHz) / lag)
  }

  /** From -1 to 1: how like itself the sound is, four periods and at least 12 ms later. Noise scores near 0. */
  periodicity(step: number, pitchHz: number): number {
    return this.likeness(step, Math.round((Math.max(4, 3 * this.periods) * this.sampleRateHz) / pitchHz))
  }

  /** The lag of the nearest peak of likeness. */
  private climb(step: number, fromLag: number): number {
    const first = this.firstOf(step, fromLag + 1)
    if (first < 0) return fromLag
    const found = nearestPeriod(this.samples, first, this.windowSamples, fromLag, LARGEST_CHANGE * fromLag)
    return found.likeness < TRUSTED ? fromLag : found.lagSamples
  }

  private likeness(step: number, lag: number): number {
    const first = this.firstOf(step, lag)
    return first < 0 ? 0 : likenessAt(this.samples, first, this.windowSamples, lag)
  }

  /** Where a step's comparison starts, or a negative number if the note does not hold all of it. */
  private firstOf(step: number, lag: number): number {
    // Placed by the nominal lag, so that neighbouring lags are judged on the same samples.
    const centre = (step * STEP_SECONDS - this.periods / this.nearHz / 2) * this.sampleRateHz
    const first = Math.round(centre - this.windowSamples / 2)
    return first + this.windowSamples + lag < this.samples.length ? first : -1
  }
}
