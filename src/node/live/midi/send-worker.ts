// The thread that sends MIDI. It sleeps on the queue and does nothing else, so a busy page or disk cannot delay a note.
import { constants, setPriority } from 'node:os'
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads'
import { messageOf } from '../../../errors.js'
import { loadDriver } from './ports.js'
import { MidiQueue } from './queue.js'
import { Sender } from './sender.js'

export interface SendWorkerData {
  name: string | undefined
  queueBuffer: SharedArrayBuffer
  /** Its one cell becomes 1 once the port is closed. */
  closed: Int32Array
}
export type SenderOrder = { kind: 'port'; name: string | undefined } | { kind: 'silence' } | { kind: 'close' }
/** The worker's one reply, once it has first tried the port. */
export interface Opening {
  failure?: string
}

/** The longest that an order can wait when its wake-up came just before the thread fell asleep. */
const SLEEP_MS = 50
const RETRY_MS = 500
/** Lets the last note-offs leave before the port goes. */
const FLUSH_MS = 20

const { name, queueBuffer, closed } = workerData as SendWorkerData
const parent = parentPort as MessagePort
const queue = new MidiQueue(queueBuffer)
const sender = new Sender(() => new (loadDriver().Output)())

function tryToOpen(portName: string | undefined): Opening {
  try {
    sender.open(portName)
    return {}
  } catch (error) {
    return { failure: messageOf(error) }
  }
}

/** Only on Linux does a thread have a priority of its own, and only a user set up for audio may raise it. */
function tryToRaisePriority(): void {
  try {
    if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_HIGH)
  } catch {
    // The usual priority does well enough unless every core is busy.
  }
}

function serve(): void {
  let listedName = name
  let retryAtMs = 0
  for (;;) {
    // The order is read first, so that all that was queued before it is sent before it is carried out.
    const order = receiveMessageOnPort(parent)?.message as SenderOrder | undefined
    const isComplete = queue.drainInto(sender)
    if (order?.kind === 'close') return
    if (order?.kind === 'silence' || !isComplete) sender.silence()
    if (order?.kind === 'port') {
      sender.drop()
      listedName = order.name
    }
    // A port can be listed a little before it can be opened.
    if (!sender.isOpen && listedName !== undefined && performance.now() >= retryAtMs && tryToOpen(listedName).failure) {
      retryAtMs = performance.now() + RETRY_MS
    }
    if (order === undefined) queue.wait(SLEEP_MS)
  }
}

try {
  tryToRaisePriority()
  parent.postMessage(tryToOpen(name))
  if (sender.isOpen) serve()
} finally {
  sender.silence()
  Atomics.wait(closed, 0, 0, FLUSH_MS)
  sender.drop()
  Atomics.store(closed, 0, 1)
  Atomics.notify(closed, 0)
}
