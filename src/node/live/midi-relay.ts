import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { packagePath } from '../files/package-path.js'
import { openMidiOut } from './midi/output.js'
import { MidiQueue } from './midi/queue.js'

export interface RelayData {
  socket: string
  queueBuffer: SharedArrayBuffer
}

export interface MidiRelay {
  /** The port's full name. */
  readonly name: string
  /** Where the audio process sends its messages, three bytes each. */
  readonly socket: string
  /** Ends whatever is sounding. */
  silence(): void
  close(): Promise<void>
}

/**
 * Opens a MIDI output for the audio process. The port belongs to this process, so that a sequencer stays connected and
 * no note hangs whatever becomes of the other. The messages never touch this process's main thread.
 */
export async function openMidiRelay(
  portName: string | undefined,
  onNotice: (line: string) => void,
): Promise<MidiRelay> {
  const queue = new MidiQueue()
  const port = await openMidiOut(portName, queue, onNotice)
  // The folder is this user's alone.
  const folder = mkdtempSync(join(tmpdir(), 'scatsynth-'))
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true })
  process.once('exit', removeFolder)
  const socket = process.platform === 'win32' ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'midi')
  const workerData: RelayData = { socket, queueBuffer: queue.buffer }
  const thread = new Worker(packagePath('dist/src/node/live/midi-relay-thread.js'), { workerData })
  await once(thread, 'message')
  // The thread speaks again whenever an audio process has hung up, after queueing the last that it sent.
  thread.on('message', () => port.silence())
  return {
    name: port.name,
    socket,
    silence: () => port.silence(),
    close: async () => {
      await thread.terminate()
      port.close()
      process.off('exit', removeFolder)
      removeFolder()
    },
  }
}
