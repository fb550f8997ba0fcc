// How one person's hits of one sound vary. Ten examples cannot say that of 220 numbers, so most of it is assumed.
import { mean } from '../dsp/math.js'
import { BAND_COUNT } from './bands.js'
import { PROMPT_SLICES, SHAPE_LENGTH } from './burst.js'

/** How much the examples count, against what is assumed. */
const EXAMPLES_SHARE = 0.4
/** These are variances in dB squared: of each number alone, of a patch of them, and of a slice's level and tilt. */
const GRAIN = 4
const PATCH = 14
const SWELL = 3
/** A patch is about this many slices long and bands wide. */
const PATCH_SLICES = 1
const PATCH_BANDS = 3
/** Of a colour that lasts throughout, as from another microphone. */
const COLOUR = 1
/** So large that it counts for nothing: the gain, and bands that a recording's rate leaves empty. */
const UNKNOWN = 1e4

const tiltAt = (band: number): number => (2 * band) / (BAND_COUNT - 1) - 1

function assumed(row: number, column: number): number {
  const [band, otherBand] = [row % BAND_COUNT, column % BAND_COUNT]
  const inTime = Math.exp(-Math.abs(row - band - (column - otherBand)) / BAND_COUNT / PATCH_SLICES)
  const inPitch = Math.exp(-Math.abs(band - otherBand) / PATCH_BANDS)
  const inTilt = tiltAt(band) * tiltAt(otherBand)
  const passing = (row === column ? GRAIN : 0) + inTime * (PATCH * inPitch + SWELL * (1 + inTilt))
  return passing + COLOUR * (inPitch + inTilt)
}

function withoutGain(offset: Float32Array): Float32Array {
  const gainDb = mean(offset.subarray(0, PROMPT_SLICES * BAND_COUNT))
  return offset.map((db) => db - gainDb)
}

/**
 * Fills the lower triangle of `factor` with the covariance's Cholesky factor.
 * @param offsets Of each example from its sound's mean.
 * @param filledBands The bands from this one up are ignored.
 */
export function factorCovariance(offsets: Float32Array[], filledBands: number, factor: Float32Array): void {
  const levelled = offsets.map(withoutGain)
  const exact = new Float64Array(factor.length)
  for (let row = 0; row < SHAPE_LENGTH; row++) {
    for (let column = 0; column <= row; column++) {
      let seen = 0
      for (const offset of levelled) seen += offset[row] * offset[column]
      let rest = UNKNOWN + (1 - EXAMPLES_SHARE) * assumed(row, column) + (EXAMPLES_SHARE * seen) / offsets.length
      if (row === column && row % BAND_COUNT >= filledBands) rest += UNKNOWN
      for (let k = 0; k < column; k++) rest -= exact[row * SHAPE_LENGTH + k] * exact[column * SHAPE_LENGTH + k]
      exact[row * SHAPE_LENGTH + column] = row === column ? Math.sqrt(rest) : rest / exact[column * (SHAPE_LENGTH + 1)]
    }
  }
  factor.set(exact)
}
