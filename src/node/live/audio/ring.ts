import type { RecordLog } from '../../../stage/audio/records.js'

// The places of the two counters, which come before the records.
const WRITTEN = 0
const READ = 1
const HEADER_BYTES = 8

/** What another thread needs to make its own view of a ring. */
export interface RingMemory {
  buffer: SharedArrayBuffer
  recordLength: number
}

/** Records of one length in shared memory, from one thread to one other. Only `drain` and `written` allocate. */
export class Ring implements RecordLog {
  /** `claim` and `peek` give places in this. */
  readonly cells: Float64Array
  private readonly counters: Int32Array
  /** One more than the ring holds, so that full and empty differ. */
  private readonly slotCount: number

  static create(recordLength: number, capacity: number): Ring {
    const bytes = HEADER_BYTES + Float64Array.BYTES_PER_ELEMENT * recordLength * (capacity + 1)
    return new Ring({ buffer: new SharedArrayBuffer(bytes), recordLength })
  }

  constructor(readonly memory: RingMemory) {
    this.counters = new Int32Array(memory.buffer, 0, 2)
    this.cells = new Float64Array(memory.buffer, HEADER_BYTES)
    this.slotCount = this.cells.length / memory.recordLength
  }

  get count(): number {
    return (Atomics.load(this.counters, WRITTEN) - Atomics.load(this.counters, READ) + this.slotCount) % this.slotCount
  }

  /** Where to write the next record, or -1 when the ring is full. The reader sees it after `publish`. */
  claim(): number {
    return this.count === this.slotCount - 1 ? -1 : this.counters[WRITTEN] * this.memory.recordLength
  }

  publish(): void {
    Atomics.store(this.counters, WRITTEN, (this.counters[WRITTEN] + 1) % this.slotCount)
  }

  /** Ends the reader's wait in `written`. */
  wake(): void {
    Atomics.notify(this.counters, WRITTEN)
  }

  /** Where the oldest record is, or -1 when there is none. It stays until `release`. */
  peek(): number {
    return this.count === 0 ? -1 : this.counters[READ] * this.memory.recordLength
  }

  release(): void {
    Atomics.store(this.counters, READ, (this.counters[READ] + 1) % this.slotCount)
  }

  /** Takes all the records that are waiting, end to end. */
  drain(): Float64Array {
    const { recordLength } = this.memory
    const records = new Float64Array(this.count * recordLength)
    for (let to = 0; to < records.length; to += recordLength) {
      const from = this.peek()
      records.set(this.cells.subarray(from, from + recordLength), to)
      this.release()
    }
    return records
  }

  /** Resolves at the writer's next `wake`, or at once when there is something to read. */
  async written(): Promise<void> {
    await (Atomics as unknown as AsyncAtomics).waitAsync(this.counters, WRITTEN, this.counters[READ]).value
  }
}

/** Node has had this since version 16, but it is not part of ES2023. */
interface AsyncAtomics {
  waitAsync(cells: Int32Array, index: number, expected: number): { value: string | Promise<string> }
}
