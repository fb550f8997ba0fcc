// The audio thread's two ends of a tape. Both count the context's frames, which is what lines a take up with the music.
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'
import { CAPTURE_FRAMES, CHUNK_FRAMES, type Chunk, type TapeOrder } from './tape.js'

abstract class TapeEnd extends AudioWorkletProcessor {
  private startFrame = Infinity
  private frame = -Infinity
  private isStopped = false

  constructor() {
    super()
    this.port.onmessage = ({ data }: MessageEvent<TapeOrder>) => {
      if (data === 'stop') {
        this.isStopped = true
        return this.stop()
      }
      this.startFrame = data.startFrame
      if (data.feed) this.connect(data.feed)
    }
  }

  process([input]: Float32Array[][], [output]: Float32Array[][]): boolean {
    // The count is kept here too, so that it still advances if the scope's is late.
    this.frame = Math.max(this.frame + BLOCK_SAMPLES, currentFrame)
    const position = this.frame - this.startFrame
    if (!this.isStopped && position > -BLOCK_SAMPLES) this.pass(position, input, output)
    return !this.isStopped
  }

  protected connect(feed: MessagePort): void {
    feed.close()
  }

  /** @param position Of the block's first sample, from the start frame. It is below 0 in the first block only. */
  protected abstract pass(position: number, input: Float32Array[], output: Float32Array[]): void
  protected abstract stop(): void
}

/** Plays each chunk at its own time. A late one is lost, so that all that follows is still in time. */
class Output extends TapeEnd {
  private readonly chunks: Chunk[] = []
  private feed?: MessagePort
  private index = 0
  private missedFrames = 0

  protected override connect(feed: MessagePort): void {
    this.feed = feed
    feed.onmessage = ({ data }: MessageEvent<Chunk>) => this.chunks.push(data)
  }

  protected pass(position: number, _: Float32Array[], output: Float32Array[]): void {
    const { chunks } = this
    for (let n = Math.max(0, -position); n < BLOCK_SAMPLES; n++) {
      const index = Math.floor((position + n) / CHUNK_FRAMES)
      if (index !== this.index) this.feed?.postMessage((this.index = index))
      while (chunks.length > 0 && chunks[0].index < index) chunks.shift()
      if (chunks.length === 0) this.missedFrames++
      else
        for (let side = 0; side < 2; side++) output[side][n] = chunks[0].channels[side][(position + n) % CHUNK_FRAMES]
    }
  }

  protected stop(): void {
    this.feed?.close()
    this.port.postMessage(this.missedFrames)
  }
}

/** Sends the page the microphone in blocks, and null after the last. */
class Capture extends TapeEnd {
  private readonly block = new Float32Array(CAPTURE_FRAMES)
  private filled = 0
  private capturedFrames = 0

  protected pass(position: number, input: Float32Array[]): void {
    // Frames that the thread never saw are silence, so that what follows stays in its place.
    for (; this.capturedFrames < position + BLOCK_SAMPLES; this.capturedFrames++) {
      const n = this.capturedFrames - position
      this.block[this.filled++] = n >= 0 && input.length > 0 ? input[0][n] : 0
      if (this.filled < CAPTURE_FRAMES) continue
      this.port.postMessage(this.block)
      this.filled = 0
    }
  }

  protected stop(): void {
    if (this.filled > 0) this.port.postMessage(this.block.slice(0, this.filled))
    this.port.postMessage(null)
  }
}

registerProcessor('tape-output', Output)
registerProcessor('tape-capture', Capture)
