// The audio process. The audio library gets one to itself because, once its sound server has gone, its threads spin and
// cannot be closed, and because it writes to standard error. The command starts another when this one fails.
import { compileCore } from '../../../wasm/core.js'
import { UserError, messageOf } from '../../../errors.js'
import { tuneCompiler } from './compiler.js'
import { findDevices } from './device-list.js'
import { Graph } from './graph.js'
import { loadLibrary } from './library.js'
import { raiseProcess } from './priority.js'
import type { Answer, Order } from './protocol.js'
import { WorkletLink } from './worklet-link.js'

/** Closing takes a tenth of this, unless the sound server has just gone: then it never ends. */
const CLOSE_TIMEOUT_MS = 1500

function answer(message: Answer): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => {})
}

function fail(error: unknown): void {
  answer({ kind: 'failed', message: messageOf(error), isUserError: error instanceof UserError })
}

let link: WorkletLink | undefined
let opening: Promise<unknown> = Promise.resolve()
let isClosing = false

/** A JACK client that just vanishes holds up every other for a while, so even a failed start is closed in order. */
async function close(): Promise<void> {
  if (isClosing) return
  isClosing = true
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), CLOSE_TIMEOUT_MS).unref()
  await opening
  await link?.close()
  // With nothing left to do the process ends by itself, which lets the library leave the sound server properly.
  if (process.connected) process.disconnect()
}

async function obey(order: Order): Promise<void> {
  switch (order.kind) {
    case 'list':
      return answer({ kind: 'listed', devices: await findDevices(await library, true) })
    case 'open': {
      const graph = await Graph.open(await library, order.request)
      link = new WorkletLink(graph, await graph.loadWorklet(), await core, answer)
      return answer({ kind: 'opened', audio: graph.opened })
    }
    case 'start':
      return link?.start(order.midiSocket, fail)
    case 'feed':
      return link?.feed?.add(order.samples)
    case 'close':
      return close()
    case 'pass':
      return link?.pass(order.order)
  }
}

tuneCompiler()
raiseProcess()
// Helper threads compile it while this one waits for the devices.
const core = compileCore()
core.catch(fail)
const library = loadLibrary()
library.catch(fail)

process.on('message', (order: Order) => {
  const done = obey(order).catch(fail)
  if (order.kind === 'open' || order.kind === 'start') opening = done
})
process.on('disconnect', () => void close())
process.on('uncaughtException', fail)
// Ctrl-C reaches the whole process group, but the command must end the notes and the recording first.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {})
