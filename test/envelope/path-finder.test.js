import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { PathFinder } from '#src/envelope/flow/path-finder.js'

t.test("each path is as short as Floyd and Warshall's", async (t) => {
  const random = new Random(), nodes = [...Array(40).keys()], links = nodes.map(() => [])
  const gaps = nodes.map((a) => nodes.map((b) => (a === b ? 0 : Infinity)))
  for (const a of nodes) {
    for (const b of [(a + 1) % 40, random.nextBits(5)].filter((node) => node !== a)) {
      const length = random.nextBits(4)
      links[a].push({ node: b, length })
      links[b].push({ node: a, length })
      gaps[a][b] = gaps[b][a] = Math.min(length, gaps[a][b])
    }
  }
  const least = structuredClone(gaps), finder = new PathFinder(links)
  for (const via of nodes) {
    for (const a of nodes) for (const b of nodes) least[a][b] = Math.min(least[a][b], least[a][via] + least[via][b])
  }
  const lengthOf = (a, b) => {
    const path = finder.path(a, b)
    return path[0] === a && path.at(-1) === b && path.slice(1).reduce((sum, node, i) => sum + gaps[path[i]][node], 0)
  }
  t.strictSame(nodes.map((a) => nodes.map((b) => lengthOf(a, b))), least)
})
