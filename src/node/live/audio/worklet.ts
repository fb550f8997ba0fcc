// The audio thread. Orders come as messages, between blocks; all that goes out is written to shared memory.
import { type MessagePort, parentPort } from 'node:worker_threads'
import { adoptCore } from '../../../wasm/core.js'
import type { Instrument } from '../../../instrument/instrument.js'
import type { Template } from '../../../instrument/template.js'
import { collectGarbage } from './compiler.js'
import { Deck, type Player } from './deck.js'
import { EnginePlayer } from './engine-player.js'
import { threadId } from './priority.js'
import { ProbePlayer } from './probe-player.js'
import { PROCESSOR_NAME, type Preparation, type Prepared, type WorkletOrder } from './protocol.js'

declare const sampleRate: number
declare const AudioWorkletProcessor: new () => object
declare function registerProcessor(name: string, processor: new () => object): void

/** The longest that a block waits to be noticed. */
const NAP_MS = 0.2

const napCell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
let templates: Template[] = []
/** The instrument that comes before there is an engine. */
let first: Instrument | undefined
let deck: Deck
let player: Player
let playing: EnginePlayer | undefined
let blockIndexAtLastTurn = 0

/**
 * The library polls for each block without a pause, which burns a core and starves the sound server. So nap when idle.
 */
function betweenBlocks(): void {
  deck.dispatch()
  if (deck.blockIndex === blockIndexAtLastTurn && !playing?.loadSome()) Atomics.wait(napCell, 0, 0, NAP_MS)
  blockIndexAtLastTurn = deck.blockIndex
  setImmediate(betweenBlocks)
}

function prepare(preparation: Preparation): Prepared {
  const { job, core } = preparation
  adoptCore(core)
  deck = new Deck(sampleRate, preparation)
  if ('patch' in job) player = playing = new EnginePlayer(sampleRate, first!, job.patch, deck)
  else player = new ProbePlayer(job.probe)
  first = undefined
  collectGarbage()
  setImmediate(betweenBlocks)
  return { engineDelaySeconds: playing?.engine.delaySeconds ?? 0, threadId: threadId() }
}

function obey(order: WorkletOrder): void {
  const startMs = performance.now()
  switch (order.kind) {
    case 'template':
      templates.push(order.template)
      break
    case 'instrument':
      if (playing) playing.add({ ...order, templates })
      else first = { ...order, templates }
      templates = []
      break
    case 'patch':
      playing?.change(order.patch)
      break
    case 'panic':
      playing?.engine.panic()
      break
    case 'fade':
      deck?.fadeOut()
  }
  if (playing) deck.carriedMs += performance.now() - startMs
}

parentPort?.on('message', ({ line }: { line?: MessagePort }) => {
  line?.on('message', (order: WorkletOrder | Preparation) =>
    order.kind === 'prepare' ? line.postMessage(prepare(order)) : obey(order),
  )
})

registerProcessor(
  PROCESSOR_NAME,
  class extends AudioWorkletProcessor {
    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      deck.process(player, inputs[0], outputs[0][0])
      return true
    }
  },
)
