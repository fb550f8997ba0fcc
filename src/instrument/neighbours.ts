// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { Labels, TemplateMap } from './template-map.js'

/** Softer and louder, each with one template below the pitch and one above. */
export const CORNERS = 4
const NO_TEMPLATE = -1

/**
 * In weighing the two layers, a semitone between the note and a layer's nearest template counts as this much dynamics.
 */
const DYNAMICS_PER_SEMITONE = 0.02
/** Keeps the weight of an exact match finite. */
const SMALLEST_GAP = 1e-4

/** The templates around a blown note, and how much of each it is made of. They need not lie on a grid. */
export class Neighbours {
  readonly indices = new Int32Array(CORNERS)
  /** They add up to 1. An empty corner has 0. */
  readonly weights = new Float64Array(CORNERS)
  /** The corner with the most weight. */
  heaviest: Int = 0
  /** The dynamics that the blend has, which falls short of those wanted where no layer reaches them. */
  dynamics = 0

  find(map: TemplateMap, wanted: Labels): void {
    this.findCorners(map, wanted)
    this.weighLayer(map, wanted, 0)
    this.weighLayer(map, wanted, 2)
    const { indices, weights } = this
    const total = weights[0] + weights[1] + weights[2] + weights[3]
    this.heaviest = 0
    this.dynamics = 0
    for (let corner = 0; corner < CORNERS; corner++) {
      weights[corner] /= total
      if (weights[corner] > weights[this.heaviest]) this.heaviest = corner
      if (weights[corner] > 0) this.dynamics += weights[corner] * map.dynamics[indices[corner]]
    }
  }

  private findCorners(map: TemplateMap, wanted: Labels): void {
    const { distances, keys, dynamics } = map
    map.measureFrom(wanted)
    this.indices.fill(NO_TEMPLATE)
    for (let index = 0; index < keys.length; index++) {
      const isLouder = dynamics[index] > wanted.dynamics
      const corner = (isLouder ? 2 : 0) + (keys[index] > wanted.key ? 1 : 0)
      const best = this.indices[corner]
      if (best === NO_TEMPLATE || distances[index] < distances[best]) this.indices[corner] = index
    }
  }

  /** Shares a layer's weight between its two corners by pitch. That weight is the inverse of the layer's distance. */
  private weighLayer(map: TemplateMap, wanted: Labels, firstCorner: Int): void {
    const below = this.indices[firstCorner]
    const above = this.indices[firstCorner + 1]
    this.weights.fill(0, firstCorner, firstCorner + 2)
    if (below === NO_TEMPLATE && above === NO_TEMPLATE) return

    const lower = below === NO_TEMPLATE ? above : below
    const upper = above === NO_TEMPLATE ? below : above
    const down = Math.abs(wanted.key - map.keys[lower])
    const up = Math.abs(map.keys[upper] - wanted.key)
    const upperShare = lower !== upper ? down / (down + up) : below === NO_TEMPLATE ? 1 : 0
    const dynamics = map.dynamics[lower] + upperShare * (map.dynamics[upper] - map.dynamics[lower])
    const gap = Math.abs(dynamics - wanted.dynamics) + DYNAMICS_PER_SEMITONE * Math.min(down, up) + SMALLEST_GAP
    this.weights[firstCorner] = (1 - upperShare) / gap
    this.weights[firstCorner + 1] = upperShare / gap
  }
}
