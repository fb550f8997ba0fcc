// The audio process. The audio library gets one to itself because, once its sound server has gone, its threads spin and
// cannot be closed, and because it writes to standard error. The command starts another when this one fails.
import { compileCore } from '../../../wasm/core.js'
import { UserError, messageOf } from '../../../errors.js'
import type { Backend } from './backend.js'
import { tuneCompiler } from './compiler.js'
import { choose } from './device-choice.js'
import { findDevices } from './device-list.js'
import { DuplexStream } from './duplex/stream.js'
import { Graph } from './graph.js'
import { raiseProcess } from './priority.js'
import type { Answer, AudioRequest, Order } from './protocol.js'
import { ThreadLink } from './thread-link.js'

/** Closing takes a tenth of this, unless the sound server has just gone: then it never ends. */
const CLOSE_TIMEOUT_MS = 1500

function answer(message: Answer): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => {})
}

function fail(error: unknown): void {
  answer({ kind: 'failed', message: messageOf(error), isUserError: error instanceof UserError })
}

let link: ThreadLink | undefined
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

async function open(request: AudioRequest): Promise<Backend> {
  if (!request.input && !request.output)
    return DuplexStream.open('timer', request, { devices: null, input: null, output: null })
  const choice = choose(request, await findDevices())
  const [kind, ...others] = [choice.input, choice.output].flatMap((device) => (device ? [device.duplex] : []))
  return kind && others.every((other) => other === kind)
    ? DuplexStream.open(kind, request, choice)
    : Graph.open(request, choice)
}

async function obey(order: Order): Promise<void> {
  switch (order.kind) {
    case 'list':
      return answer({ kind: 'listed', devices: await findDevices() })
    case 'open': {
      const backend = await open(order.request)
      link = new ThreadLink(backend, await core, answer)
      return answer({ kind: 'opened', audio: backend.opened })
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

// Where PipeWire stands in for JACK, its period is 1024 samples unless a client asks for less.
process.env.PIPEWIRE_LATENCY ??= '256/48000'
tuneCompiler()
raiseProcess()
// Helper threads compile it while this one waits for the devices.
const core = compileCore()
core.catch(fail)

process.on('message', (order: Order) => {
  const done = obey(order).catch(fail)
  if (order.kind === 'open' || order.kind === 'start') opening = done
})
process.on('disconnect', () => void close())
process.on('uncaughtException', fail)
// Ctrl-C reaches the whole process group, but the command must end the notes and the recording first.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {})
