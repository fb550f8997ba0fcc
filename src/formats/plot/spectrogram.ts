import { nextPowerOfTwo } from '../../dsp/math.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import type { Sound } from '../../dsp/sound.js'
import { SILENCE_DB, powerToDb } from '../../dsp/units.js'

/** Long enough to part the harmonics of a low voice. */
const WINDOW_SECONDS = 0.04
const FINEST_HOP_SECONDS = 0.002
const TOP_HZ = 24_000
/** Twice a picture's width, so that every pixel still has a column after they are thinned. */
const MOST_COLUMNS = 2800
const STEPS_PER_DB = 2

/** Spectra for a picture, gathered from a stream in bounded memory: as it grows, every other column is dropped. */
export class Spectrogram {
  readonly binHz: number
  /** The level of the strongest sinusoid, against full scale. */
  peakDb = SILENCE_DB
  private columns: Uint8Array[] = []
  private readonly spectrum = new ShortTimeSpectrum()
  /** The last window of input. */
  private readonly recent: Float32Array
  private hopSamples: number
  private sampleCount = 0

  constructor(readonly sampleRateHz: number, windowSeconds = WINDOW_SECONDS) {
    const length = 2 * Math.round((windowSeconds * sampleRateHz) / 2)
    this.recent = new Float32Array(length)
    this.binHz = sampleRateHz / nextPowerOfTwo(2 * length)
    this.hopSamples = Math.round(FINEST_HOP_SECONDS * sampleRateHz)
  }

  static of({ samples, sampleRateHz }: Sound, windowSeconds?: number): Spectrogram {
    const spectrogram = new Spectrogram(sampleRateHz, windowSeconds)
    // With the length known, no column need be made only to be dropped.
    spectrogram.hopSamples = Math.max(spectrogram.hopSamples, Math.ceil((2 * samples.length) / MOST_COLUMNS))
    spectrogram.add(samples)
    return spectrogram
  }

  get endSeconds(): number {
    return this.sampleCount / this.sampleRateHz
  }

  add(samples: Float32Array): void {
    const { recent } = this
    for (let from = 0; from < samples.length; ) {
      const dueAt = this.columns.length * this.hopSamples + recent.length / 2
      const count = Math.min(samples.length - from, dueAt - this.sampleCount, recent.length)
      recent.copyWithin(0, count).set(samples.subarray(from, from + count), recent.length - count)
      from += count
      this.sampleCount += count
      if (this.sampleCount === dueAt) this.addColumn()
    }
  }

  /** The strongest level between two frequencies. */
  levelDb(timeSeconds: number, fromHz: number, toHz: number): number {
    const nearest = Math.round((timeSeconds * this.sampleRateHz) / this.hopSamples)
    const column = this.columns.at(Math.min(this.columns.length - 1, nearest))
    const first = Math.max(0, fromHz / this.binHz)
    const below = Math.floor(first)
    if (!column || timeSeconds > this.endSeconds || below + 1 >= column.length) return SILENCE_DB
    let steps = column[below] + (first - below) * (column[below + 1] - column[below])
    for (let bin = below + 1; bin <= toHz / this.binHz && bin < column.length; bin++) {
      steps = Math.max(steps, column[bin])
    }
    return SILENCE_DB + steps / STEPS_PER_DB
  }

  private addColumn(): void {
    const { spectrum, recent } = this
    spectrum.measure(recent, recent.length / 2, recent.length, 2 * recent.length)
    const column = new Uint8Array(Math.min(spectrum.fft.real.length, Math.ceil(TOP_HZ / this.binHz)))
    for (let bin = 0; bin < column.length; bin++) {
      const db = Math.min(0, powerToDb(spectrum.squaredSize(bin) * spectrum.amplitudeScale ** 2))
      column[bin] = Math.round(STEPS_PER_DB * (db - SILENCE_DB))
      if (db > this.peakDb) this.peakDb = db
    }
    if (this.columns.push(column) < MOST_COLUMNS) return
    this.columns = this.columns.filter((_, index) => index % 2 === 0)
    this.hopSamples *= 2
  }
}
