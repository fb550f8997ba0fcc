import type { InputQueue } from './input-queue.js'

/** More than most devices give at a time. */
const PORTION_SAMPLES = 1024

/** Moves samples from a sound system's own memory into the queue. */
export class NativeReader {
  readonly bytesPerFrame: number
  private readonly portion: Float32Array

  /** @param copy The system's `memcpy`. */
  constructor(
    channelCount: number,
    private readonly copy: (to: Float32Array, from: bigint, byteCount: number) => void,
  ) {
    this.bytesPerFrame = Float32Array.BYTES_PER_ELEMENT * channelCount
    this.portion = new Float32Array(PORTION_SAMPLES * channelCount)
  }

  /** @param address Null stands for silence. */
  read(address: bigint | null, count: number, queue: InputQueue): void {
    if (address === null) return queue.add(null, count)
    for (let done = 0; done < count; done += PORTION_SAMPLES) {
      const length = Math.min(PORTION_SAMPLES, count - done)
      this.copy(this.portion, address + BigInt(done * this.bytesPerFrame), length * this.bytesPerFrame)
      queue.add(this.portion, length)
    }
  }
}
