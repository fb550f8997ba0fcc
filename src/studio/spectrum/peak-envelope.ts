import { DecibelArray } from '../../dsp/decibels.js'
import { dbToPower } from '../../dsp/units.js'
import { ENVELOPE_STEP_HZ, type Envelope, EnvelopeSpline, createEnvelope, levelAt } from '../../envelope/envelope.js'
import { LOWEST_PITCH_HZ } from '../pitch/track.js'
import { meanBetween } from '../../dsp/short-time.js'

/** A power per hertz far under the rounding of 24-bit audio, which keeps the level of digital silence finite. */
export const LEAST_DENSITY = 1e-22

/**
 * The spline envelope through a spectrum's harmonic peaks. A peak's level is the mean power per hertz within half the
 * pitch of it, which vibrato does not lower, and which describes noise just as well.
 */
export class PeakEnvelope {
  readonly envelopeDb: Envelope
  /** The pitch whose peaks it was last drawn through. */
  pitchHz = NaN
  private count = 0
  private readonly spline: EnvelopeSpline
  private readonly levels: DecibelArray

  constructor(points: number) {
    const mostHarmonics = Math.ceil((points * ENVELOPE_STEP_HZ) / LOWEST_PITCH_HZ) + 2
    this.envelopeDb = createEnvelope(points)
    this.spline = new EnvelopeSpline(mostHarmonics)
    this.levels = new DecibelArray(mostHarmonics)
  }

  measure(density: Float32Array, binHz: number, pitchHz: number): void {
    const levelsDb = this.levels.values, spacing = pitchHz / binHz
    const topHz = Math.min(this.envelopeDb.length * ENVELOPE_STEP_HZ + pitchHz, (density.length - 1) * binHz)
    this.pitchHz = pitchHz
    this.count = Math.max(1, Math.floor(topHz / pitchHz))
    for (let k = 0; k < this.count; k++) {
      levelsDb[k] = LEAST_DENSITY + meanBetween(density, (k + 0.5) * spacing, (k + 1.5) * spacing)
    }
    this.levels.toDecibels(this.count)
    this.spline.draw(levelsDb, this.count, pitchHz, this.envelopeDb)
  }

  /** The envelope that a voice with the tract `envelopeDb` would show at this pitch. */
  sample(envelopeDb: Envelope, pitchHz: number): void {
    const levelsDb = this.levels.values
    this.pitchHz = pitchHz
    this.count = Math.ceil((envelopeDb.length * ENVELOPE_STEP_HZ) / pitchHz)
    for (let k = 0; k < this.count; k++) levelsDb[k] = levelAt(envelopeDb, (k + 1) * pitchHz)
    this.spline.draw(levelsDb, this.count, pitchHz, this.envelopeDb)
  }

  /** The power of the peaks below `topHz`, in dB, if each were raised by a curve of gains. */
  powerDb(topHz: number, gainsDb?: Envelope): number {
    const { count, pitchHz } = this, levelsDb = this.levels.values
    let power = 0
    for (let k = 0; k < count && (k === 0 || (k + 1) * pitchHz < topHz); k++) {
      power += dbToPower(levelsDb[k] + (gainsDb ? levelAt(gainsDb, (k + 1) * pitchHz) : 0))
    }
    return 10 * Math.log10(power * pitchHz)
  }
}
