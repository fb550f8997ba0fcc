import { adoptCore } from '../../../wasm/core.js'
import { AudioThread } from '../../../stage/audio/audio-thread.js'
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'
import { collectGarbage } from './compiler.js'
import { threadId } from './priority.js'
import type { Prepared, ThreadMessage, Wiring } from './protocol.js'
import { Ring } from './ring.js'

/** The audio thread's work, under either backend. Orders come between blocks; all that goes out is in shared memory. */
export class BlockPlayer {
  private thread!: AudioThread
  private messages!: Ring
  private feed: Ring | undefined
  /** A file's block, in the shape of an input. */
  private readonly fed = [new Float32Array(BLOCK_SAMPLES)]

  constructor(
    private readonly sampleRateHz: number,
    private readonly onPrepared: (reply: Prepared) => void,
  ) {}

  get blockIndex(): number {
    return this.thread.blockIndex
  }

  hear(message: ThreadMessage): void {
    if (message.kind === 'wire') this.wire(message)
    else if (message.kind === 'prepare') this.prepare()
    else this.thread.obey(message)
  }

  process(inputs: Float32Array[], outputs: Float32Array[][]): void {
    this.thread.process(this.feed ? this.nextFrom(this.feed) : inputs, outputs)
  }

  /** Wakes the thread that passes MIDI on. Call it between blocks, so that none waits for that thread. */
  passMidiOn(): void {
    if (this.messages.count > 0) this.messages.wake()
  }

  /** Takes in a little of a new instrument. False when there is nothing to take in. */
  loadSome(): boolean {
    return this.thread.loadSome()
  }

  private wire({ core, inputChannel, ...rings }: Wiring): void {
    adoptCore(core)
    const [blocks, messages] = [new Ring(rings.blocks), new Ring(rings.messages)]
    this.messages = messages
    this.feed = rings.feed && new Ring(rings.feed)
    this.thread = new AudioThread(this.sampleRateHz, { blocks, messages, inputChannel, nowMs: () => performance.now() })
  }

  private prepare(): void {
    while (this.loadSome());
    collectGarbage()
    this.onPrepared({ engineDelaySeconds: this.thread.engineDelaySeconds, threadId: threadId() })
  }

  private nextFrom(ring: Ring): Float32Array[] {
    const at = ring.peek()
    for (let n = 0; n < BLOCK_SAMPLES; n++) this.fed[0][n] = at < 0 ? 0 : ring.cells[at + n]
    if (at >= 0) ring.release()
    return this.fed
  }
}
