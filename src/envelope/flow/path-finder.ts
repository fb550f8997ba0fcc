import { MinHeap } from '../../dsp/min-heap.js'

export interface Link {
  node: number
  length: number
}

/** One end of a search: how far each node is from there, and its next step toward there. */
class Side {
  readonly totals: Float64Array
  readonly steps: Int32Array
  frontier = new MinHeap()

  constructor(nodeCount: number) {
    this.totals = new Float64Array(nodeCount)
    this.steps = new Int32Array(nodeCount)
  }

  startAt(root: number): void {
    this.totals.fill(Infinity)[root] = 0
    this.steps[root] = -1
    this.frontier = new MinHeap()
    this.frontier.push(root, 0)
  }

  /** From the node to this end, with both. */
  wayFrom(node: number): number[] {
    const nodes: number[] = []
    for (; node >= 0; node = this.steps[node]) nodes.push(node)
    return nodes
  }
}

/** Shortest paths in a connected graph, by Dijkstra's search from both ends, which meet before either sees all. */
export class PathFinder {
  /** Node n's links are those from `firstLinks[n]` up to `firstLinks[n + 1]`. */
  private readonly firstLinks: Int32Array
  private readonly nodes: Int32Array
  private readonly lengths: Float64Array
  private readonly sides: readonly [Side, Side]
  private readonly known = new Map<number, number[]>()

  /** @param links Those of each node. Every link is there in both directions. */
  constructor(links: readonly (readonly Link[])[]) {
    this.firstLinks = new Int32Array(links.length + 1)
    links.forEach(({ length }, node) => (this.firstLinks[node + 1] = this.firstLinks[node] + length))
    this.nodes = Int32Array.from(links.flat(), ({ node }) => node)
    this.lengths = Float64Array.from(links.flat(), ({ length }) => length)
    this.sides = [new Side(links.length), new Side(links.length)]
  }

  /** The nodes of the shortest path, with both ends. */
  path(from: number, to: number): number[] {
    const key = from * this.firstLinks.length + to, nodes = this.known.get(key) ?? this.search(from, to)
    this.known.set(key, nodes)
    return nodes
  }

  private search(from: number, to: number): number[] {
    const { firstLinks, nodes, lengths, sides: [start, end] } = this
    start.startAt(from)
    end.startAt(to)
    let shortest = from === to ? 0 : Infinity, meeting = from
    while (start.frontier.leastKey + end.frontier.leastKey < shortest) {
      const isFromStart = start.frontier.size <= end.frontier.size
      const { totals, steps, frontier } = isFromStart ? start : end, rests = (isFromStart ? end : start).totals
      const total = frontier.leastKey, reached = frontier.pop()
      // A shorter way to this node has been found since.
      if (total > totals[reached]) continue
      for (let link = firstLinks[reached]; link < firstLinks[reached + 1]; link++) {
        const node = nodes[link], further = total + lengths[link]
        if (further >= totals[node]) continue
        totals[node] = further
        steps[node] = reached
        frontier.push(node, further)
        if (further + rests[node] < shortest) shortest = further + rests[(meeting = node)]
      }
    }
    return [...start.wayFrom(meeting).reverse(), ...end.wayFrom(meeting).slice(1)]
  }
}
