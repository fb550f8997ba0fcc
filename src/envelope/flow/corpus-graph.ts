import { mean } from '../../dsp/math.js'
import { Matrix } from '../../dsp/matrix.js'
import { MinHeap } from '../../dsp/min-heap.js'
import type { Envelope } from '../envelope.js'

/** Envelopes are compared at every second point up to 4 kHz, which holds the formants that a singer moves. */
const COMPARED_POINTS = 64

/** The part of an envelope that is compared, less its gain. */
export function shapeOf(envelope: Envelope): Float32Array {
  const shape = new Float32Array(COMPARED_POINTS).map((_, i) => envelope[2 * i]), meanDb = mean(shape)
  return shape.map((db) => db - meanDb)
}

interface Link {
  node: number
  /** The squared distance, by which many small steps are shorter than one large one, as they are surer. */
  length: number
}

/** A corpus of envelopes, each linked to those most like it, so that a path through it is a natural transition. */
export class CorpusGraph {
  private readonly shapes: Matrix
  private readonly links: Link[][]
  /** For each node that a path has led to, every node's next step toward it. */
  private readonly trees = new Map<number, Uint16Array>()

  /** @param envelopes At least one, and under 65536. Building takes time in the square of their number. */
  constructor(readonly envelopes: readonly Envelope[], neighbours: number) {
    const shapes = envelopes.map(shapeOf)
    this.shapes = new Matrix(shapes.length, COMPARED_POINTS, (node, i) => shapes[node][i])
    this.links = envelopes.map(() => [])
    // Nearest neighbours alone would leave each held vowel an island, so the shortest spanning tree is grown as well.
    const gaps = new Float32Array(envelopes.length).fill(Infinity), anchors = new Uint16Array(envelopes.length)
    const outside = new Set(envelopes.keys())
    for (let node = 0; outside.delete(node); ) {
      const distances = this.shapes.squaredDistances(shapes[node])
      if (node > 0) this.link(node, anchors[node], gaps[node])
      for (const other of smallest(distances, neighbours + 1)) this.link(node, other, distances[other])
      let nearest = -1
      for (const other of outside) {
        if (distances[other] < gaps[other]) [gaps[other], anchors[other]] = [distances[other], node]
        if (nearest < 0 || gaps[other] < gaps[nearest]) nearest = other
      }
      node = nearest
    }
  }

  nearest(shape: Float32Array): Link {
    const distances = this.shapes.squaredDistances(shape), [node] = smallest(distances, 1)
    return { node, length: distances[node] }
  }

  /** The nodes of the shortest path, with both ends. */
  path(from: number, to: number): number[] {
    const tree = this.trees.get(to) ?? this.growTree(to)
    this.trees.set(to, tree)
    const nodes = [from]
    for (let node = from; node !== to; ) nodes.push((node = tree[node]))
    return nodes
  }

  private link(a: number, b: number, length: number): void {
    if (a === b || this.links[a].some(({ node }) => node === b)) return
    this.links[a].push({ node: b, length })
    this.links[b].push({ node: a, length })
  }

  /** Dijkstra's algorithm. */
  private growTree(root: number): Uint16Array {
    const tree = new Uint16Array(this.links.length), totals = new Float64Array(this.links.length).fill(Infinity)
    const isSettled = new Uint8Array(this.links.length), frontier = new MinHeap()
    totals[root] = 0
    frontier.push(root, 0)
    while (frontier.size > 0) {
      const reached = frontier.pop()
      if (isSettled[reached]) continue
      isSettled[reached] = 1
      for (const { node, length } of this.links[reached]) {
        if (totals[reached] + length >= totals[node]) continue
        totals[node] = totals[reached] + length
        tree[node] = reached
        frontier.push(node, totals[node])
      }
    }
    return tree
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
