import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { UserError, messageOf } from '../../../errors.js'
import { packagePath } from '../../files/package-path.js'
import { findPort, portNames, portNotice, watchPort } from './ports.js'
import type { MidiQueue } from './queue.js'
import type { Opening, SenderOrder, SendWorkerData } from './send-worker.js'
import { VIRTUAL_PORT_NAME } from './sender.js'

export interface MidiOut {
  /** The port's full name. */
  readonly name: string
  /** Ends whatever is sounding, with no help from the audio thread: for when that has stopped. */
  silence(): void
  /** Sends what is queued, ends every note, centres the bend, restores expression and closes the port. */
  close(): void
}

/** The longest that closing waits for a driver that does not answer. */
const CLOSE_TIMEOUT_MS = 1000

function resolveName(wanted: string | undefined): string | undefined {
  if (wanted !== undefined) return findPort(wanted, 'output')
  if (process.platform === 'win32') {
    throw new UserError(
      'Windows has no virtual MIDI ports: make one with a loopback driver such as loopMIDI, and name it in --midi-out',
    )
  }
  // The sending thread must not be the first to use the MIDI system.
  portNames('output')
  return undefined
}

/**
 * Sends the queue's messages from a thread of their own. It closes itself if the process exits, even by an error.
 * @param wanted A port's name or a part of it. Without one, a virtual port is made.
 * @param onNotice Gets a line for the user when the port goes or comes back.
 */
export async function openMidiOut(
  wanted: string | undefined,
  queue: MidiQueue,
  onNotice?: (line: string) => void,
): Promise<MidiOut> {
  const portName = resolveName(wanted)
  const name = portName ?? VIRTUAL_PORT_NAME
  const closed = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  const workerData: SendWorkerData = { name: portName, queueBuffer: queue.buffer, closed }
  const worker = new Worker(packagePath('dist/src/node/live/midi/send-worker.js'), { workerData })
  const [{ failure }] = (await once(worker, 'message')) as [Opening]
  if (failure !== undefined) {
    throw new UserError(
      `cannot open the MIDI output "${name}" (${failure}): close any program that has taken it, then try again`,
    )
  }
  worker.on('error', (error) => onNotice?.(`MIDI output has stopped: ${messageOf(error)}`)).unref()

  const order = (message: SenderOrder): void => {
    worker.postMessage(message)
    queue.wake()
  }
  const stopWatching =
    portName === undefined
      ? undefined
      : watchPort(portName, 'output', (present) => {
          order({ kind: 'port', name: present })
          onNotice?.(portNotice(name, 'output', present !== undefined))
        })
  // It blocks, since nothing that is awaited runs during an exit.
  const close = (): void => {
    process.off('exit', close)
    stopWatching?.()
    order({ kind: 'close' })
    Atomics.wait(closed, 0, 0, CLOSE_TIMEOUT_MS)
  }
  process.on('exit', close)
  return { name, silence: () => order({ kind: 'silence' }), close }
}
