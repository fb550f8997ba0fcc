import { BLOCK, MESSAGE, type RecordLog, type AudioReport } from './records.js'

/** About 20 ms, which is often enough for a smooth meter. */
const REPORT_BLOCKS = 8
/** More than one block can send, even when it sets up sixteen MPE channels. */
const MOST_MESSAGES = 512

class Batch implements RecordLog {
  readonly cells: Float64Array
  length = 0

  constructor(
    private readonly recordLength: number,
    capacity: number,
  ) {
    this.cells = new Float64Array(recordLength * capacity)
  }

  claim(): number {
    return this.length < this.cells.length ? this.length : -1
  }

  publish(): void {
    this.length += this.recordLength
  }

  take(): Float64Array {
    const records = this.cells.slice(0, this.length)
    this.length = 0
    return records
  }
}

/** The audio thread's log on a host with no shared memory, where each report is copied out and posted. */
export class ReportLog {
  readonly blocks = new Batch(BLOCK.length, REPORT_BLOCKS)
  readonly messages = new Batch(MESSAGE.length, MOST_MESSAGES)

  /** Call it after each block. A report is due every few blocks, and at once when there is MIDI to send. */
  takeIfDue(): AudioReport | undefined {
    if (this.messages.length === 0 && this.blocks.claim() >= 0) return undefined
    return { blocks: this.blocks.take(), messages: this.messages.take(), outputDelaySeconds: 0 }
  }
}
