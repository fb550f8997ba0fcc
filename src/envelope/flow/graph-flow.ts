import { clamp } from '../../dsp/math.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from '../envelope.js'
import type { Flow } from '../warp.js'
import { type CorpusGraph, shapeOf } from './corpus-graph.js'
import type { FlowEstimator } from './flow-interpolator.js'
import { PyramidFlow } from './pyramid-flow.js'

interface Leg {
  forward: Flow
  backward: Flow
}

/**
 * Estimates a large move as many small ones, along the shortest path through a corpus. It is not for the audio thread.
 */
export class GraphFlow implements FlowEstimator {
  private readonly pyramid = new PyramidFlow()
  private readonly legs = new Map<number, Leg>()

  constructor(private readonly graph: CorpusGraph) {}

  estimate(from: Envelope, to: Envelope, forward: Flow, backward: Flow): void {
    const { graph } = this
    const fromShape = shapeOf(from)
    const toShape = shapeOf(to)
    const start = graph.nearest(fromShape)
    const end = graph.nearest(toShape)
    const directLength = fromShape.reduce((sum, db, i) => sum + (db - toShape[i]) ** 2, 0)
    // A corpus that lies further from the two than they do from each other can only lead astray.
    if (directLength <= start.length + end.length) return this.pyramid.estimate(from, to, forward, backward)
    const nodes = graph.path(start.node, end.node)
    const legs = [
      this.measureLeg(from, graph.envelopes[start.node]),
      ...nodes.slice(1).map((node, i) => this.legBetween(nodes[i], node)),
      this.measureLeg(graph.envelopes[end.node], to),
    ]
    concatenate(legs.map((leg) => leg.forward), forward)
    concatenate(legs.map((leg) => leg.backward).reverse(), backward)
  }

  private legBetween(from: number, to: number): Leg {
    const { envelopes } = this.graph
    const [low, high] = from < to ? [from, to] : [to, from]
    const key = low * envelopes.length + high
    const leg = this.legs.get(key) ?? this.measureLeg(envelopes[low], envelopes[high])
    this.legs.set(key, leg)
    return from < to ? leg : { forward: leg.backward, backward: leg.forward }
  }

  private measureLeg(from: Envelope, to: Envelope): Leg {
    const leg = { forward: createEnvelope(), backward: createEnvelope() }
    this.pyramid.estimate(from, to, leg.forward, leg.backward)
    return leg
  }
}

/** Follows each point through the flows in turn: each is read where the ones before have taken it. */
function concatenate(flows: readonly Flow[], total: Flow): void {
  total.fill(0)
  for (const flow of flows) {
    for (let point = 0; point < ENVELOPE_POINTS; point++) {
      const place = clamp(point + total[point], 0, ENVELOPE_POINTS - 1.001), below = place | 0
      total[point] += flow[below] + (place - below) * (flow[below + 1] - flow[below])
    }
  }
}
