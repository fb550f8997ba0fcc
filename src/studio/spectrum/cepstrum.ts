import { DecibelArray } from '../../dsp/decibels.js'
import { Matrix } from '../../dsp/matrix.js'
import { ENVELOPE_POINTS, ENVELOPE_STEP_HZ, type Envelope, pointHz } from '../../envelope/envelope.js'
import { LEAST_DENSITY } from './peak-envelope.js'
import { meanBetween } from '../../dsp/short-time.js'

/** Smooths a curve by keeping only the first terms of its cosine transform. */
class CosineSmoother {
  /** Scaled so that the distance between two sets is the RMS gap between the curves. */
  readonly coefficients: Float32Array
  private readonly forward: Matrix
  private readonly inverse: Matrix

  constructor(points: number, kept: number) {
    const basis = (term: number, point: number): number =>
      term === 0 ? 1 : Math.SQRT2 * Math.cos((Math.PI * term * (point + 0.5)) / points)
    this.coefficients = new Float32Array(kept)
    this.forward = new Matrix(kept, points, (term, point) => basis(term, point) / points)
    this.inverse = new Matrix(points, kept, (point, term) => basis(term, point))
  }

  measure(curve: Float32Array): void {
    this.coefficients.set(this.forward.times(curve))
  }

  /** Replaces the curve by what the coefficients stand for. */
  redraw(curve: Float32Array): void {
    curve.set(this.inverse.times(this.coefficients))
  }
}

/** Keeps ripples wider than 310 Hz, so that the harmonics of any lower voice are smoothed away. */
const CEPSTRAL_TERMS = 52

/** The audio flow paper's envelope: the log spectrum, smoothed. It runs between the peaks and the valleys. */
export class CepstralEnvelope {
  private readonly smoother = new CosineSmoother(ENVELOPE_POINTS, CEPSTRAL_TERMS)
  private readonly levels = new DecibelArray(ENVELOPE_POINTS)

  /** Replaces the first ENVELOPE_POINTS of `envelopeDb`, at the same mean level. */
  redraw(density: Float32Array, binHz: number, envelopeDb: Envelope): void {
    const { values } = this.levels, bins = ENVELOPE_STEP_HZ / binHz
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      values[point] = LEAST_DENSITY + meanBetween(density, point * bins, (point + 1) * bins)
    }
    this.levels.toDecibels()
    this.smoother.measure(values)
    this.smoother.redraw(values)
    let gapDb = 0
    for (let point = 0; point < ENVELOPE_POINTS; point++) gapDb += envelopeDb[point] - values[point]
    for (let point = 0; point < ENVELOPE_POINTS; point++) envelopeDb[point] = values[point] + gapDb / ENVELOPE_POINTS
  }
}

const melOf = (hz: number): number => 1127 * Math.log(1 + hz / 700)
/** About half a critical band. */
const MELS_PER_BAND = 45

/** Mel-frequency cepstral coefficients (MFCC) of an envelope, and the smooth spectrum that they stand for. */
export class MelCepstrum {
  readonly coefficients: Float32Array
  private readonly smoother: CosineSmoother
  /** Where each point lies among the triangular bands, which are centred on whole numbers. */
  private readonly places: Float32Array
  private readonly widths: Float32Array
  private readonly powers: DecibelArray
  private readonly bands: DecibelArray

  /** @param keptShare The coefficients kept, against the number of bands. */
  constructor(points: number, keptShare: number) {
    const topMel = melOf(points * ENVELOPE_STEP_HZ), bandCount = Math.round(topMel / MELS_PER_BAND)
    this.smoother = new CosineSmoother(bandCount, Math.round(keptShare * bandCount))
    this.coefficients = this.smoother.coefficients
    this.places = Float32Array.from({ length: points }, (_, point) =>
      ((bandCount - 1) * melOf(pointHz(point))) / topMel)
    this.powers = new DecibelArray(points)
    this.bands = new DecibelArray(bandCount)
    this.powers.values.fill(1)
    this.gather()
    this.widths = this.bands.values.slice()
  }

  /** Finds the coefficients. */
  measure(envelopeDb: Envelope): void {
    const { widths } = this, bands = this.bands.values
    this.powers.values.set(envelopeDb)
    this.powers.toPower()
    this.gather()
    for (let band = 0; band < bands.length; band++) bands[band] /= widths[band]
    this.bands.toDecibels()
    this.smoother.measure(bands)
  }

  /** Finds the coefficients, and replaces the envelope by their inverse. */
  process(envelopeDb: Envelope): void {
    const { places } = this, bands = this.bands.values
    this.measure(envelopeDb)
    this.smoother.redraw(bands)
    for (let point = 0; point < places.length; point++) {
      const band = places[point] | 0
      envelopeDb[point] = bands[band] + (places[point] - band) * (bands[band + 1] - bands[band])
    }
  }

  private gather(): void {
    const { places } = this, bands = this.bands.values.fill(0), powers = this.powers.values
    for (let band = 0, point = 0; point < places.length; band++) {
      let sum = 0, upper = 0
      for (; point < places.length && places[point] < band + 1; point++) {
        sum += powers[point]
        upper += (places[point] - band) * powers[point]
      }
      bands[band] += sum - upper
      bands[band + 1] = upper
    }
  }
}
