import { mean } from '../../dsp/math.js'
import { Matrix } from '../../dsp/matrix.js'
import type { Envelope } from '../envelope.js'
import { type Link, PathFinder } from './path-finder.js'

/** Envelopes are compared at every second point up to 4 kHz, which holds the formants that a singer moves. */
const COMPARED_POINTS = 64

/** The part of an envelope that is compared, less its gain. */
export function shapeOf(envelope: Envelope): Float32Array {
  const shape = new Float32Array(COMPARED_POINTS)
  for (let i = 0; i < COMPARED_POINTS; i++) shape[i] = envelope[2 * i]
  const meanDb = mean(shape)
  for (let i = 0; i < COMPARED_POINTS; i++) shape[i] -= meanDb
  return shape
}

/**
 * A corpus of envelopes, each linked to those most like it, so that a path through it is a natural transition. A link's
 * length is the squared distance, by which many small steps are shorter than one large one, as they are surer.
 */
export class CorpusGraph {
  private readonly shapes: Matrix
  private readonly links: Link[][]
  private readonly finder: PathFinder

  /** @param envelopes At least one. Building takes time in the square of their number. */
  constructor(readonly envelopes: readonly Envelope[], neighbours: number) {
    const shapes = envelopes.map(shapeOf)
    this.shapes = new Matrix(shapes.length, COMPARED_POINTS, (node, i) => shapes[node][i])
    this.links = envelopes.map(() => [])
    // Nearest neighbours alone would leave each held vowel an island, so the shortest spanning tree is grown as well.
    const gaps = new Float32Array(envelopes.length).fill(Infinity), anchors = new Int32Array(envelopes.length)
    const isInside = new Uint8Array(envelopes.length)
    for (let node = 0; node >= 0; ) {
      isInside[node] = 1
      const distances = this.shapes.squaredDistances(shapes[node])
      if (node > 0) this.link(node, anchors[node], gaps[node])
      for (const other of smallest(distances, neighbours + 1)) this.link(node, other, distances[other])
      let nearest = -1
      for (let other = 0, least = Infinity; other < gaps.length; other++) {
        if (isInside[other]) continue
        if (distances[other] < gaps[other]) {
          gaps[other] = distances[other]
          anchors[other] = node
        }
        if (gaps[other] < least) least = gaps[(nearest = other)]
      }
      node = nearest
    }
    this.finder = new PathFinder(this.links)
  }

  /** @param guess The node that was nearest a moment ago. */
  nearest(shape: Float32Array, guess = 0): Link {
    const { row, squaredDistance } = this.shapes.nearest(shape, guess)
    return { node: row, length: squaredDistance }
  }

  /** The nodes of the shortest path, with both ends. */
  path(from: number, to: number): number[] {
    return this.finder.path(from, to)
  }

  private link(a: number, b: number, length: number): void {
    if (a === b || this.links[a].some(({ node }) => node === b)) return
    this.links[a].push({ node: b, length })
    this.links[b].push({ node: a, length })
  }
}

/** The indices of the `count` smallest values, the smallest first. */
function smallest(values: Float32Array, count: number): number[] {
  const found: number[] = []
  for (let index = 0, limit = Infinity; index < values.length; index++) {
    if (values[index] >= limit) continue
    found.splice(found.findLastIndex((other) => values[other] <= values[index]) + 1, 0, index)
    if (found.length > count) found.pop()
    if (found.length === count) limit = values[found[count - 1]]
  }
  return found
}
