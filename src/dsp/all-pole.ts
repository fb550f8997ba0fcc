// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { AllPoleKernel } from '../wasm/generated/all-pole.js'
import type { Int } from '../wasm/int.js'

/** White noise 47 dB down outweighs the rounding of single precision, and so keeps the filter stable. */
const NOISE_SHARE = 2e-5
/** Newton's method needs about seven steps a root; the limit only guards against a spectrum that is not finite. */
const MOST_NEWTON_STEPS = 60
const ROOT_TOLERANCE = 1e-7

/**
 * An all-pole model of a spectrum, held as line spectral frequencies (LSFs): angles that rise from 0 to pi, and draw
 * together in pairs at each resonance. Point n of the spectrum lies at the angle (n + 0.5) pi / points.
 */
export class AllPoleModel {
  /** What `fit` reads and spoils, and what `respond` writes. Its peak should lie within 200 dB of 0. */
  readonly spectrumDb: Float32Array
  private readonly kernel: AllPoleKernel
  private readonly cosines: Float32Array
  private readonly autocorrelation: Float32Array
  private readonly roots: Float32Array
  private readonly predictor: Float64Array
  private readonly series: Float64Array

  /** @param order An even number: two for each resonance. */
  constructor(readonly order: Int, private readonly points: Int) {
    this.kernel = new AllPoleKernel(4 * points * (order + 3))
    this.spectrumDb = this.kernel.floats(points)
    this.cosines = this.kernel.floats(points * (order + 1))
    this.autocorrelation = this.kernel.floats(order + 1)
    this.roots = this.kernel.floats(order)
    this.predictor = new Float64Array(order + 2)
    this.series = new Float64Array((order >> 1) + 1)
    for (let lag = 0; lag <= order; lag++) {
      for (let n = 0; n < points; n++) this.cosines[lag * points + n] = Math.cos((lag * (n + 0.5) * Math.PI) / points)
    }
  }

  /** From `spectrumDb` to `lsfs`. */
  fit(lsfs: Float32Array): void {
    const { spectrumDb, cosines, points, order, autocorrelation } = this
    this.kernel.autocorrelate(spectrumDb.byteOffset, cosines.byteOffset, points, order + 1, autocorrelation.byteOffset)
    this.solvePredictor()
    for (let parity = 0; parity < 2; parity++) {
      this.formSeries(parity)
      this.findRoots(lsfs, parity)
    }
  }

  /** From `lsfs` to `spectrumDb`, at a gain that depends only on the order. */
  respond(lsfs: Float32Array): void {
    const { roots, order, points } = this
    for (let i = 0; i < order; i++) roots[i] = Math.cos(lsfs[i])
    const firstLag = this.cosines.byteOffset + 4 * points
    this.kernel.respond(roots.byteOffset, order, firstLag, points, this.spectrumDb.byteOffset)
  }

  /** The Levinson-Durbin recursion. */
  private solvePredictor(): void {
    const { predictor, autocorrelation, order } = this
    let error = autocorrelation[0] * (1 + NOISE_SHARE)
    predictor.fill(0)
    predictor[0] = 1
    for (let stage = 1; stage <= order; stage++) {
      let sum = 0
      for (let i = 0; i < stage; i++) sum += predictor[i] * autocorrelation[stage - i]
      const reflection = -sum / error
      for (let i = 0; 2 * i <= stage; i++) {
        const low = predictor[i], high = predictor[stage - i]
        predictor[i] = low + reflection * high
        predictor[stage - i] = high + reflection * low
      }
      error *= 1 - reflection * reflection
    }
  }

  /**
   * The polynomial of the tube closed (parity 0) or open (parity 1) at the glottis, less its fixed root at pi or 0, as
   * a Chebyshev series in cos w.
   */
  private formSeries(parity: Int): void {
    const { predictor, series, order } = this
    const sign = 1 - 2 * parity, degree = order >> 1
    let term = 0
    for (let i = 0; i <= degree; i++) {
      term = predictor[i] + sign * (predictor[order + 1 - i] - term)
      series[degree - i] = term
    }
    series[0] /= 2
  }

  /**
   * All the roots are real, so Newton's method from above finds the largest without fail, however close they lie. It is
   * divided out, and the search goes on from there.
   */
  private findRoots(lsfs: Float32Array, parity: Int): void {
    const { series, order } = this
    let x = 1
    for (let degree = order >> 1; degree > 0; degree--) {
      for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
        // Clenshaw's recurrence, for the value and the slope.
        let value = 0, lastValue = 0, slope = 0, lastSlope = 0
        for (let i = degree; i > 0; i--) {
          const nextSlope = 2 * (value + x * slope) - lastSlope, nextValue = series[i] + 2 * x * value - lastValue
          lastSlope = slope
          slope = nextSlope
          lastValue = value
          value = nextValue
        }
        const move = (series[0] + x * value - lastValue) / (value + x * slope - lastSlope)
        x -= move
        if (Math.abs(move) < ROOT_TOLERANCE) break
      }
      lsfs[order - 2 * degree + parity] = Math.acos(Math.max(-1, Math.min(1, x)))

      // The terms of the same recurrence at a root are the quotient's series.
      let term = 0, lastTerm = 0, coefficient = series[degree]
      for (let i = degree - 1; i >= 0; i--) {
        const nextTerm = coefficient + 2 * x * term - lastTerm
        lastTerm = term
        term = nextTerm
        coefficient = series[i]
        series[i] = term
      }
      series[0] /= 2
    }
  }
}
