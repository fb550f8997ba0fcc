import type { MidiSink } from '../../../midi/sink.js'

/** A power of two, and several seconds of the busiest singing. */
const CAPACITY = 4096
// The places of the counters, which come before the messages.
const WRITTEN = 0
const READ = 1
const LOST = 2
const HEADER = 3

/**
 * Carries messages from the audio thread to the sending thread through shared memory, with no allocation and no waiting
 * on the writer's side. Pass `buffer` to the other thread and make a queue on it there. One writes, one reads.
 */
export class MidiQueue implements MidiSink {
  private readonly cells: Int32Array

  constructor(readonly buffer = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (HEADER + CAPACITY))) {
    this.cells = new Int32Array(buffer)
  }

  send(status: number, data1: number, data2: number): void {
    const written = Atomics.load(this.cells, WRITTEN)
    const next = (written + 1) % CAPACITY
    if (next === Atomics.load(this.cells, READ)) {
      Atomics.store(this.cells, LOST, 1)
      return
    }
    this.cells[HEADER + written] = (status << 16) | (data1 << 8) | data2
    Atomics.store(this.cells, WRITTEN, next)
    this.wake()
  }

  /** Passes on all that is waiting. False when the queue had filled up, so that some messages were lost. */
  drainInto(sink: MidiSink): boolean {
    const isComplete = Atomics.exchange(this.cells, LOST, 0) === 0
    let read = Atomics.load(this.cells, READ)
    while (read !== Atomics.load(this.cells, WRITTEN)) {
      const message = this.cells[HEADER + read]
      read = (read + 1) % CAPACITY
      Atomics.store(this.cells, READ, read)
      sink.send(message >> 16, (message >> 8) & 0xff, message & 0xff)
    }
    return isComplete
  }

  /** Blocks the reader's thread until there is a message, `wake` is called or the time is up. */
  wait(timeoutMs: number): void {
    Atomics.wait(this.cells, WRITTEN, Atomics.load(this.cells, READ), timeoutMs)
  }

  wake(): void {
    Atomics.notify(this.cells, WRITTEN)
  }
}
