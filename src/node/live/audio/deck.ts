import { InputPicker } from './input-picker.js'
import type { Wiring } from './protocol.js'
import { BLOCK, BLOCK_SAMPLES, MESSAGE } from './records.js'
import { Ring } from './ring.js'

/** Short enough to feel like a stop, and too long to click. */
const FADE_SECONDS = 0.02

/** What turns a block of the voice into a block of sound. */
export interface Player {
  process(voice: Float32Array, output: Float32Array): void
  /** Fills in its part of a block's record. */
  describe(cells: Float64Array, at: number): void
}

/**
 * The audio thread's work for each block: take the voice, play it, and log both. It allocates nothing, though Node
 * boxes the two readings of its clock.
 */
export class Deck {
  blockIndex = 0
  /** Time spent on orders since the last block, which counts against the next. */
  carriedMs = 0
  private readonly voice = new Float32Array(BLOCK_SAMPLES)
  private readonly picker: InputPicker
  private readonly blocks: Ring
  private readonly messages: Ring
  private readonly feed: Ring | undefined
  private readonly fadeSamples: number
  /** -1 until the fade begins. */
  private fadeSamplesLeft = -1
  private hasSent = false

  constructor(sampleRateHz: number, { inputChannel, blocks, messages, feed }: Wiring) {
    this.picker = new InputPicker(sampleRateHz, inputChannel)
    this.blocks = new Ring(blocks)
    this.messages = new Ring(messages)
    this.feed = feed && new Ring(feed)
    this.fadeSamples = Math.round(FADE_SECONDS * sampleRateHz)
  }

  /** Logs a MIDI message. It leaves at the end of the block, together with the rest. */
  send(status: number, data1: number, data2: number): void {
    const at = this.messages.claim()
    if (at < 0) return
    const { cells } = this.messages
    cells[at + MESSAGE.blockIndex] = this.blockIndex
    cells[at + MESSAGE.status] = status
    cells[at + MESSAGE.data1] = data1
    cells[at + MESSAGE.data2] = data2
    this.messages.publish()
    this.hasSent = true
  }

  /** Silence follows for good. */
  fadeOut(): void {
    this.fadeSamplesLeft = this.fadeSamples
  }

  process(player: Player, inputs: Float32Array[], output: Float32Array): void {
    const startMs = performance.now()
    if (this.feed) this.takeFrom(this.feed)
    else this.picker.process(inputs, this.voice)
    if (this.fadeSamplesLeft === 0) output.fill(0)
    else player.process(this.voice, output)
    for (let n = 0; n < BLOCK_SAMPLES && this.fadeSamplesLeft >= 0; n++) {
      output[n] *= this.fadeSamplesLeft / this.fadeSamples
      if (this.fadeSamplesLeft > 0) this.fadeSamplesLeft--
    }

    const at = this.blocks.claim()
    if (at >= 0) {
      const { cells } = this.blocks
      player.describe(cells, at)
      cells.set(this.voice, at + BLOCK.voice)
      cells.set(output, at + BLOCK.output)
      cells[at + BLOCK.index] = this.blockIndex
      cells[at + BLOCK.startMs] = startMs
      cells[at + BLOCK.busyMs] = performance.now() - startMs + this.carriedMs
      this.blocks.publish()
    }
    this.blockIndex++
    this.carriedMs = 0
  }

  /** Wakes the thread that passes MIDI on. Call it between blocks, so that the block never waits for that thread. */
  dispatch(): void {
    if (this.hasSent) this.messages.wake()
    this.hasSent = false
  }

  private takeFrom(feed: Ring): void {
    const at = feed.peek()
    if (at < 0) {
      this.voice.fill(0)
      return
    }
    for (let n = 0; n < BLOCK_SAMPLES; n++) this.voice[n] = feed.cells[at + n]
    feed.release()
  }
}
