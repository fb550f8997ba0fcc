import { once } from 'node:events'
import { type Socket, connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import type { AudioOrder } from '../../../stage/audio/orders.js'
import { BLOCK, MESSAGE, eachRecord } from '../../../stage/audio/records.js'
import type { Backend } from './backend.js'
import { Feed } from './feed.js'
import type { Answer, Prepared, ThreadMessage } from './protocol.js'
import { Ring } from './ring.js'

/** Often enough for a smooth meter. */
const REPORT_INTERVAL_MS = 25
/** Nearly three seconds at 48 kHz, and far more than that of MIDI. */
const RING_RECORDS = 1024
/** Lets the fade reach the listener through a long buffer. */
const FADE_OUT_MS = 80

/**
 * Moves an order's arrays into shared memory, where they reach the audio thread with no copying there, and are no
 * weight on its garbage collector.
 */
function share(holder: object): void {
  for (const [name, value] of Object.entries(holder) as [string, unknown][]) {
    if (ArrayBuffer.isView(value)) {
      const buffer = new SharedArrayBuffer(value.byteLength)
      new Uint8Array(buffer).set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
      Object.assign(holder, { [name]: new (value.constructor as new (buffer: SharedArrayBuffer) => unknown)(buffer) })
    } else if (typeof value === 'object' && value !== null) share(value)
  }
}

/** The audio process's main thread, once the devices are open: it passes orders in, and the audio thread's log out. */
export class ThreadLink {
  readonly feed: Feed | undefined
  private readonly blocks = Ring.create(BLOCK.length, RING_RECORDS)
  private readonly messages = Ring.create(MESSAGE.length, RING_RECORDS)
  private unreportedMessages: number[] = []
  private midiSocket: Socket | undefined
  private ordinaryThreadId: string | undefined
  private reporter: NodeJS.Timeout | undefined

  constructor(
    private readonly backend: Backend,
    core: WebAssembly.Module,
    private readonly answer: (message: Answer) => void,
  ) {
    this.feed = backend.opened.inputName === null ? new Feed(answer) : undefined
    const channel = backend.request.input?.channel
    this.post({
      kind: 'wire',
      core,
      inputChannel: channel && channel - 1,
      blocks: this.blocks.memory,
      messages: this.messages.memory,
      feed: this.feed?.ring.memory,
    })
  }

  pass(order: AudioOrder): void {
    share(order)
    this.post(order)
  }

  /** @param midiSocket Where a thread of the command's process waits for MIDI. */
  async start(midiSocket: string | undefined, onError: (error: Error) => void): Promise<void> {
    this.post({ kind: 'prepare' })
    if (midiSocket !== undefined) this.midiSocket = connect(midiSocket).on('error', onError)
    const reply = once(this.backend.line, 'message')
    void this.watchMessages()
    await this.backend.start(reply, onError)
    const [{ engineDelaySeconds, threadId }] = (await reply) as [Prepared]
    this.answer({ kind: 'started', engineDelaySeconds })
    this.ordinaryThreadId = threadId
    this.reporter = setInterval(() => this.report(), REPORT_INTERVAL_MS)
  }

  /** Never resolves if the sound server has gone. */
  async close(): Promise<void> {
    this.pass({ kind: 'fade' })
    await sleep(FADE_OUT_MS)
    clearInterval(this.reporter)
    this.report()
    this.midiSocket?.end()
    await this.backend.close()
  }

  private post(message: ThreadMessage): void {
    this.backend.line.postMessage(message)
  }

  private async watchMessages(): Promise<void> {
    for (;;) {
      await this.messages.written()
      this.forwardMessages()
    }
  }

  private forwardMessages(): void {
    const records = this.messages.drain()
    const bytes = [...eachRecord(records, MESSAGE.length)].flatMap((record) => [...record.subarray(MESSAGE.status)])
    if (bytes.length > 0 && this.midiSocket?.writable) this.midiSocket.write(Uint8Array.from(bytes))
    this.unreportedMessages.push(...records)
  }

  private report(): void {
    const blocks = this.blocks.drain()
    this.forwardMessages()
    const messages = Float64Array.from(this.unreportedMessages)
    this.unreportedMessages = []
    if (blocks.length > 0 || messages.length > 0)
      this.answer({ kind: 'report', report: { blocks, messages, ...this.backend.report() } })
    this.feed?.check()
    // Not before the first block, when the library sets a priority of its own.
    if (blocks.length > 0 && this.ordinaryThreadId !== undefined) {
      this.backend.raiseThread(this.ordinaryThreadId)
      this.ordinaryThreadId = undefined
    }
  }
}
