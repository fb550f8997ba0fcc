import { FlowKernel } from '../../wasm/generated/flow.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from '../envelope.js'
import type { Flow } from '../warp.js'
import { type CorpusGraph, shapeOf } from './corpus-graph.js'
import type { FlowEstimator } from './flow-interpolator.js'
import { PyramidFlow } from './pyramid-flow.js'

interface Leg {
  forward: Flow
  backward: Flow
}

const createLeg = (): Leg => ({ forward: createEnvelope(), backward: createEnvelope() })

/**
 * Estimates a large move as many small ones, along the shortest path through a corpus. It is not for the audio thread.
 */
export class GraphFlow implements FlowEstimator {
  private readonly pyramid = new PyramidFlow()
  private readonly legs = new Map<number, Leg>()
  /** The legs into the corpus and out of it. */
  private readonly entry = createLeg()
  private readonly exit = createLeg()
  private readonly kernel = new FlowKernel(4 * 2 * ENVELOPE_POINTS)
  private readonly step = this.kernel.floats(ENVELOPE_POINTS)
  private readonly total = this.kernel.floats(ENVELOPE_POINTS)
  private lastEnds = [0, 0]

  constructor(private readonly graph: CorpusGraph) {}

  estimate(from: Envelope, to: Envelope, forward: Flow, backward: Flow): void {
    const { graph } = this
    const fromShape = shapeOf(from)
    const toShape = shapeOf(to)
    const start = graph.nearest(fromShape, this.lastEnds[0])
    const end = graph.nearest(toShape, this.lastEnds[1])
    this.lastEnds = [start.node, end.node]
    const directLength = fromShape.reduce((sum, db, i) => sum + (db - toShape[i]) ** 2, 0)
    // A corpus that lies further from the two than they do from each other can only lead astray.
    if (directLength <= start.length + end.length) return this.pyramid.estimate(from, to, forward, backward)
    const nodes = graph.path(start.node, end.node)
    const legs = [
      this.measureLeg(from, graph.envelopes[start.node], this.entry),
      ...nodes.slice(1).map((node, i) => this.legBetween(nodes[i], node)),
      this.measureLeg(graph.envelopes[end.node], to, this.exit),
    ]
    this.concatenate(legs.map((leg) => leg.forward), forward)
    this.concatenate(legs.map((leg) => leg.backward).reverse(), backward)
  }

  private legBetween(from: number, to: number): Leg {
    const { envelopes } = this.graph
    const [low, high] = from < to ? [from, to] : [to, from]
    const key = low * envelopes.length + high
    const leg = this.legs.get(key) ?? this.measureLeg(envelopes[low], envelopes[high])
    this.legs.set(key, leg)
    return from < to ? leg : { forward: leg.backward, backward: leg.forward }
  }

  private measureLeg(from: Envelope, to: Envelope, leg = createLeg()): Leg {
    this.pyramid.estimate(from, to, leg.forward, leg.backward)
    return leg
  }

  /** Follows each point through the flows in turn: each is read where the ones before have taken it. */
  private concatenate(flows: readonly Flow[], result: Flow): void {
    const { kernel, step, total } = this, [stepAt, totalAt] = [step.byteOffset, total.byteOffset]
    total.fill(0)
    for (const flow of flows) {
      step.set(flow)
      kernel.follow(stepAt, totalAt, ENVELOPE_POINTS)
    }
    result.set(total)
  }
}
