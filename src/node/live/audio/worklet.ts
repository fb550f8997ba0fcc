// The audio thread under Web Audio.
import { type MessagePort, parentPort } from 'node:worker_threads'
import { BlockPlayer } from './block-player.js'
import { PROCESSOR_NAME, type ThreadMessage } from './protocol.js'

declare const sampleRate: number
declare const AudioWorkletProcessor: new () => object
declare function registerProcessor(name: string, processor: new () => object): void

/** The longest that a block waits to be noticed. Windows would round it up to its timer's tick, and never runs this. */
const NAP_MS = 0.2

const napCell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
let player: BlockPlayer
let blockIndexAtLastTurn = 0

/**
 * The library polls for each block without a pause, which burns a core and starves the sound server. So nap when idle.
 */
function betweenBlocks(): void {
  const isIdle = player.blockIndex === blockIndexAtLastTurn
  player.passMidiOn()
  if (isIdle && !player.loadSome()) Atomics.wait(napCell, 0, 0, NAP_MS)
  blockIndexAtLastTurn = player.blockIndex
  setImmediate(betweenBlocks)
}

// Version 1 of the library has no port in the worklet's scope, and posts to the thread itself.
const port = (globalThis as { port?: MessagePort }).port ?? parentPort
port?.on('message', ({ line }: { line?: MessagePort }) => {
  if (!line) return
  player = new BlockPlayer(sampleRate, (reply) => {
    setImmediate(betweenBlocks)
    line.postMessage(reply)
  })
  line.on('message', (message: ThreadMessage) => player.hear(message))
})

registerProcessor(
  PROCESSOR_NAME,
  class extends AudioWorkletProcessor {
    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      player.process(inputs[0], outputs)
      return true
    }
  },
)
