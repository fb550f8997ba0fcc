// The audio thread. Orders come as messages, between blocks; all that goes out is written to shared memory.
import { type MessagePort, parentPort } from 'node:worker_threads'
import { adoptCore } from '../../../wasm/core.js'
import { AudioThread } from '../../../stage/audio/audio-thread.js'
import { BLOCK_SAMPLES } from '../../../stage/audio/records.js'
import { collectGarbage } from './compiler.js'
import { threadId } from './priority.js'
import { PROCESSOR_NAME, type Prepared, type Wiring, type WorkletMessage } from './protocol.js'
import { Ring } from './ring.js'

declare const sampleRate: number
declare const AudioWorkletProcessor: new () => object
declare function registerProcessor(name: string, processor: new () => object): void

/** The longest that a block waits to be noticed. */
const NAP_MS = 0.2

const napCell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
/** A file's block, in the shape of an input. */
const fed = [new Float32Array(BLOCK_SAMPLES)]
let thread: AudioThread
let messages: Ring
let feed: Ring | undefined
let blockIndexAtLastTurn = 0

/**
 * The library polls for each block without a pause, which burns a core and starves the sound server. So nap when idle.
 */
function betweenBlocks(): void {
  const isIdle = thread.blockIndex === blockIndexAtLastTurn
  // The thread that passes MIDI on is woken here, so that a block never waits for it.
  if (messages.count > 0) messages.wake()
  if (isIdle && !thread.loadSome()) Atomics.wait(napCell, 0, 0, NAP_MS)
  blockIndexAtLastTurn = thread.blockIndex
  setImmediate(betweenBlocks)
}

function wire({ core, inputChannel, ...rings }: Wiring): void {
  adoptCore(core)
  messages = new Ring(rings.messages)
  feed = rings.feed && new Ring(rings.feed)
  const nowMs = (): number => performance.now()
  thread = new AudioThread(sampleRate, { blocks: new Ring(rings.blocks), messages, inputChannel, nowMs })
}

function prepare(): Prepared {
  while (thread.loadSome());
  collectGarbage()
  setImmediate(betweenBlocks)
  return { engineDelaySeconds: thread.engineDelaySeconds, threadId: threadId() }
}

function nextFrom(ring: Ring): Float32Array[] {
  const at = ring.peek()
  for (let n = 0; n < BLOCK_SAMPLES; n++) fed[0][n] = at < 0 ? 0 : ring.cells[at + n]
  if (at >= 0) ring.release()
  return fed
}

parentPort?.on('message', ({ line }: { line?: MessagePort }) => {
  line?.on('message', (message: WorkletMessage) => {
    if (message.kind === 'wire') wire(message)
    else if (message.kind === 'prepare') line.postMessage(prepare())
    else thread.obey(message)
  })
})

registerProcessor(
  PROCESSOR_NAME,
  class extends AudioWorkletProcessor {
    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      thread.process(feed ? nextFrom(feed) : inputs[0], outputs)
      return true
    }
  },
)
