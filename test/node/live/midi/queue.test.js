import fc from 'fast-check'
import t from 'tap'
import { MidiQueue } from '#src/node/live/midi/queue.js'

function drained(queue) {
  const messages = []
  return { isComplete: queue.drainInto({ send: (...message) => messages.push(message) }), messages }
}

t.test('messages come out as they went in, however often the ring turns', async (t) => {
  const writer = new MidiQueue()
  const reader = new MidiQueue(writer.buffer)
  const message = fc.tuple(fc.integer({ min: 0x80, max: 0xef }), fc.nat(127), fc.nat(127))
  const comesOut = (messages) => {
    for (const each of messages) writer.send(...each)
    return JSON.stringify(drained(reader)) === JSON.stringify({ isComplete: true, messages })
  }
  t.doesNotThrow(() =>
    fc.assert(fc.property(fc.array(message, { minLength: 100, maxLength: 400 }), comesOut), { seed: 1 }),
  )
})

t.test('a full queue keeps the oldest messages and reports the loss once', async (t) => {
  const queue = new MidiQueue()
  for (let i = 0; i < 5000; i++) queue.send(0xe0, i & 127, i >> 7)
  const { isComplete, messages } = drained(queue)
  t.equal(isComplete, false)
  t.ok(messages.length > 4000 && messages.every(([, low, high], i) => 128 * high + low === i))
  t.same(drained(queue), { isComplete: true, messages: [] })
})
