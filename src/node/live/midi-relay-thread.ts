// Moves MIDI from the audio process's socket into the port's queue, and does nothing else.
import { createServer } from 'node:net'
import { parentPort, workerData } from 'node:worker_threads'
import type { RelayData } from './midi-relay.js'
import { MidiQueue } from './midi/queue.js'

const MESSAGE_BYTES = 3

const { socket, queueBuffer } = workerData as RelayData
const queue = new MidiQueue(queueBuffer)

createServer((connection) => {
  let bytes = Buffer.alloc(0)
  connection.on('data', (more: Buffer) => {
    bytes = Buffer.concat([bytes, more])
    for (; bytes.length >= MESSAGE_BYTES; bytes = bytes.subarray(MESSAGE_BYTES))
      queue.send(bytes[0], bytes[1], bytes[2])
  })
  // A process that is killed resets the connection, and 'close' follows.
  connection.on('error', () => {})
  connection.on('close', () => parentPort?.postMessage('hung up'))
}).listen(socket, () => parentPort?.postMessage('listening'))
