import { BLOCK_SAMPLES } from '../../../../stage/audio/records.js'

/** A power of two, and more than a second: far more than is ever left waiting. */
const CAPACITY = 65536

/** The microphone's samples on their way to the engine. When it is full, the oldest go. */
export class InputQueue {
  /** In samples of each channel. */
  count = 0
  /** What `take` last gave. A mono device fills two channels, so that either can be named. */
  readonly block: Float32Array[]
  private readonly cells: Float32Array
  private oldest = 0

  constructor(private readonly channelCount: number) {
    this.cells = new Float32Array(CAPACITY * channelCount)
    this.block = Array.from({ length: Math.max(2, channelCount) }, () => new Float32Array(BLOCK_SAMPLES))
  }

  /** @param interleaved Null stands for silence. */
  add(interleaved: Float32Array | null, count: number): void {
    const { cells, channelCount } = this
    const from = (this.oldest + this.count) * channelCount
    for (let n = 0; n < count * channelCount; n++) cells[(from + n) % cells.length] = interleaved ? interleaved[n] : 0
    this.count += count
    if (this.count > CAPACITY) this.drop(this.count - CAPACITY)
  }

  drop(count: number): void {
    const dropped = Math.min(count, this.count)
    this.oldest = (this.oldest + dropped) % CAPACITY
    this.count -= dropped
  }

  /** Makes `block` of the oldest samples. With one more or fewer than a block, it stretches them to fit. */
  take(count: number): void {
    const { cells, channelCount, block, oldest } = this
    const step = (count - 1) / (BLOCK_SAMPLES - 1)
    for (let channel = 0; channel < block.length; channel++) {
      const side = channel % channelCount
      for (let n = 0; n < BLOCK_SAMPLES; n++) {
        const whole = Math.floor(n * step)
        const before = cells[((oldest + whole) % CAPACITY) * channelCount + side]
        const after = cells[((oldest + whole + 1) % CAPACITY) * channelCount + side]
        block[channel][n] = before + (after - before) * (n * step - whole)
      }
    }
    this.drop(count)
  }
}
