import type { Answer } from './protocol.js'
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'
import { Ring } from './ring.js'

/** The most that one answer to 'hungry' holds, and how few must be left before more are asked for. */
export const FEED_BLOCKS = 512

/** Keeps the audio thread supplied with a file's samples, a second or two ahead, however long the file is. */
export class Feed {
  readonly ring = Ring.create(BLOCK_SAMPLES, 2 * FEED_BLOCKS)
  private state: 'stocked' | 'asking' | 'last' | 'over' = 'asking'

  constructor(private readonly answer: (message: Answer) => void) {}

  add(samples: Float32Array | null): void {
    this.state = samples === null ? 'last' : 'stocked'
    for (let from = 0; samples !== null && from < samples.length; from += BLOCK_SAMPLES) {
      this.ring.cells.set(samples.subarray(from, from + BLOCK_SAMPLES), this.ring.claim())
      this.ring.publish()
    }
  }

  /** Call it often. */
  check(): void {
    if (this.state === 'stocked' && this.ring.count <= FEED_BLOCKS) {
      this.state = 'asking'
      this.answer({ kind: 'hungry' })
    } else if (this.state === 'last' && this.ring.count === 0) {
      this.state = 'over'
      this.answer({ kind: 'fed' })
    }
  }
}
