import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import t from 'tap'
import { Ring } from '#src/node/live/audio/ring.js'

function put(ring, ...values) {
  const at = ring.claim()
  if (at < 0) return false
  ring.cells.set(values, at)
  ring.publish()
  return true
}

t.test('a ring holds its capacity, refuses more, and keeps the order as it wraps', async (t) => {
  const ring = Ring.create(2, 3)
  t.equal(ring.peek(), -1)
  t.same(
    [1, 2, 3, 4].map((n) => put(ring, n, -n)),
    [true, true, true, false],
  )
  t.equal(ring.cells[ring.peek()], 1)
  ring.release()
  t.ok(put(ring, 5, -5))
  t.same([...ring.drain()], [2, -2, 3, -3, 5, -5])
  t.equal(ring.count, 0)
})

t.test('every record from another thread arrives once and in order, and wakes the reader', async (t) => {
  const [ring, total] = [Ring.create(1, 64), 5000]
  const writer = new Worker(
    `
    const { memory, total, url } = require('node:worker_threads').workerData
    import(url).then(async ({ Ring }) => {
      const ring = new Ring(memory)
      for (let n = 0; n < total; n++) {
        while (ring.claim() < 0) await new Promise((go) => setTimeout(go, 1))
        ring.cells[ring.claim()] = n
        ring.publish()
        ring.wake()
      }
      setTimeout(() => {}, 100)
    })`,
    {
      eval: true,
      execArgv: [],
      workerData: {
        memory: ring.memory,
        total,
        url: new URL('../../../dist/src/node/live/audio/ring.js', import.meta.url).href,
      },
    },
  )
  const [received, exited, awake] = [[], once(writer, 'exit'), setInterval(() => {}, 1000)]
  while (received.length < total) {
    await ring.written()
    received.push(...ring.drain())
  }
  clearInterval(awake)
  await exited
  t.ok(received.every((value, index) => value === index))
})
