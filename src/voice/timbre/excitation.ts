// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp } from '../../dsp/math.js'
import { tabulate } from '../../dsp/table.js'
import type { VoiceFrame } from '../frame.js'

/** The harmonics are averaged in bands this wide, so that the fit costs the same at any pitch. */
const BAND_HZ = 500
/** The slopes tried, per Hz: from nearly a straight line to a curve that has levelled out by 3 kHz. */
const SLOPES = tabulate(12, (i) => -1e-4 * 10 ** (i / 11))
/** Brightness is the curve's fall up to here, against that of ordinary singing. */
const TILT_HZ = 3000
const ORDINARY_FALL_DB = 42
const BRIGHTNESS_SPAN_DB = 25

/** Fits the EpR source curve, dB(f) = gain + depth * (exp(slope * f) - 1), to the harmonics by least squares. */
export class Excitation {
  private readonly bandsDb: Float64Array
  /** A row for each slope: exp(slope * f) - 1 at each band, less its mean. */
  private readonly shapes: Float64Array
  private readonly shapeMeans = new Float64Array(SLOPES.length)
  private readonly shapeEnergies = new Float64Array(SLOPES.length)

  constructor(topHz: number) {
    const bands = (topHz / BAND_HZ) | 0
    this.bandsDb = new Float64Array(bands)
    this.shapes = new Float64Array(SLOPES.length * bands)
    const { shapes, shapeMeans, shapeEnergies } = this
    for (let i = 0; i < SLOPES.length; i++) {
      for (let band = 0; band < bands; band++) {
        shapes[i * bands + band] = Math.expm1(SLOPES[i] * (band + 0.5) * BAND_HZ)
        shapeMeans[i] += shapes[i * bands + band] / bands
      }
      for (let at = i * bands; at < (i + 1) * bands; at++) {
        shapes[at] -= shapeMeans[i]
        shapeEnergies[i] += shapes[at] * shapes[at]
      }
    }
  }

  process(frame: VoiceFrame): void {
    const { bandsDb, shapes } = this
    this.fillBands(frame)
    let meanDb = 0
    for (let band = 0; band < bandsDb.length; band++) meanDb += bandsDb[band] / bandsDb.length
    let mostExplained = -1
    for (let i = 0; i < SLOPES.length; i++) {
      const row = i * bandsDb.length
      let product = 0
      for (let band = 0; band < bandsDb.length; band++) product += shapes[row + band] * bandsDb[band]
      const depthDb = product / this.shapeEnergies[i]
      if (depthDb * product <= mostExplained) continue
      mostExplained = depthDb * product
      frame.excitationSlope = SLOPES[i]
      frame.excitationDepthDb = depthDb
      frame.excitationGainDb = meanDb - depthDb * this.shapeMeans[i]
    }
    const fallDb = frame.excitationDepthDb * (1 - Math.exp(frame.excitationSlope * TILT_HZ))
    frame.brightness = clamp((ORDINARY_FALL_DB - fallDb) / BRIGHTNESS_SPAN_DB, -1, 1)
  }

  /** Averages the line through the harmonic peaks at two points in each band. */
  private fillBands({ harmonicsDb, harmonicCount, harmonicsPitchHz }: VoiceFrame): void {
    const { bandsDb } = this
    bandsDb.fill(0)
    for (let point = 0; point < 2 * bandsDb.length; point++) {
      const place = clamp(((point + 0.5) * BAND_HZ) / 2 / harmonicsPitchHz - 1, 0, harmonicCount - 1)
      const below = Math.min(place | 0, harmonicCount - 2)
      bandsDb[point >> 1] += (harmonicsDb[below] + (place - below) * (harmonicsDb[below + 1] - harmonicsDb[below])) / 2
    }
  }
}
