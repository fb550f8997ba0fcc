import t from 'tap'
import { MinHeap } from '#src/dsp/min-heap.js'
import { Random } from '#src/dsp/random.js'

t.test('items come out in order of their keys', async (t) => {
  const random = new Random(),
    keys = Array.from({ length: 200 }, () => Math.floor(50 * random.next())),
    heap = new MinHeap()
  keys.forEach((key, item) => heap.push(item, key))
  t.same(
    keys.map(() => keys[heap.pop()]),
    keys.toSorted((a, b) => a - b),
  )
  t.equal(heap.size, 0)
})
