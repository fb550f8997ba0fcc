// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { BAND_COUNT } from './bands.js'
import { SHAPE_LENGTH } from './burst.js'

export const MOST_SOUNDS = 8
/** Each sound has a class, and its sequels may have another. */
const MOST_CLASSES = 2 * MOST_SOUNDS

export const NO_SOUND = -1

/**
 * A linear discriminant: each class of burst is a Gaussian about its own mean shape, and all share one covariance. The
 * first classes are the kit's sounds. The rest are sequels: bursts within a sound, such as the vowel of "ta".
 */
export class KitModel {
  soundCount: Int = 0
  classCount: Int = 0
  /** Live, a burst is named once the second nearest sound is this much further off than the nearest. */
  sureMargin = 0
  /** The mean square distance at which its own sounds usually lie. */
  usualDistance = 1
  /** The least of `usualDb`. */
  softestDb = 0
  /** The covariance's Cholesky factor, row by row. It is triangular, so early slices are judged without later ones. */
  readonly factor = new Float32Array(SHAPE_LENGTH * SHAPE_LENGTH)
  /** Each class's mean, whitened. */
  readonly means = new Float32Array(MOST_CLASSES * SHAPE_LENGTH)
  /** These are for each sound. */
  readonly keys = new Float32Array(MOST_SOUNDS)
  readonly usualDb = new Float32Array(MOST_SOUNDS)
  readonly pitchedSeconds = new Float32Array(MOST_SOUNDS)
}

/** Compares one burst with a kit's classes, a slice at a time. */
export class KitMatch {
  /** The nearest of the sounds, and how much further off the next one is. */
  nearest: Int = 0
  margin = 0
  /** From the nearest sound, where 1 is usual for a hit. */
  distance = 0
  /** How much nearer the nearest sequel is than that sound. */
  sequelLead = 0
  /** The burst's shape, turned so that every class is a sphere. */
  readonly whitened = new Float64Array(SHAPE_LENGTH)
  private readonly squares = new Float64Array(MOST_CLASSES)
  private length: Int = 0

  constructor(private readonly model: KitModel) {}

  reset(): void {
    this.length = 0
    this.squares.fill(0)
  }

  /** Takes in as many more of a shape's slices as make `sliceCount`. */
  extend(shape: Float32Array, sliceCount: Int): void {
    const { whitened, squares } = this
    const { factor, means, classCount } = this.model
    for (; this.length < sliceCount * BAND_COUNT; this.length++) {
      const row = this.length
      let rest = shape[row]
      for (let column = 0; column < row; column++) rest -= factor[row * SHAPE_LENGTH + column] * whitened[column]
      whitened[row] = rest / factor[row * SHAPE_LENGTH + row]
      for (let each = 0; each < classCount; each++) {
        const offset = whitened[row] - means[each * SHAPE_LENGTH + row]
        squares[each] += offset * offset
      }
    }
    this.rank()
  }

  private rank(): void {
    const { squares } = this
    const { soundCount, classCount, usualDistance } = this.model
    this.nearest = 0
    for (let sound = 1; sound < soundCount; sound++) if (squares[sound] < squares[this.nearest]) this.nearest = sound
    const least = squares[this.nearest]
    this.distance = least / this.length / usualDistance
    this.margin = Infinity
    this.sequelLead = -Infinity
    for (let each = 0; each < classCount; each++) {
      if (each >= soundCount) this.sequelLead = Math.max(this.sequelLead, least - squares[each])
      else if (each !== this.nearest) this.margin = Math.min(this.margin, squares[each] - least)
    }
  }
}
