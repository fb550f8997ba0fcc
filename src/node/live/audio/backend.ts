import type { MessagePort } from 'node:worker_threads'
import type { AudioReport } from '../../../stage/audio/records.js'
import type { AudioRequest, OpenedAudio } from './protocol.js'

export type DeviceReport = Omit<AudioReport, 'blocks' | 'messages'>

/** Open devices, and a thread that will run a `BlockPlayer` between them. */
export interface Backend {
  readonly request: AudioRequest
  readonly opened: OpenedAudio
  /** Reaches the audio thread, even before there is any sound. */
  readonly line: MessagePort
  /** Starts the sound once the thread has `prepared`, and does what it can meanwhile. */
  start(prepared: Promise<unknown>, onError: (error: Error) => void): Promise<void>
  /** Asks for real-time scheduling, on Linux. Call it once blocks are being played. */
  raiseThread(threadId: string): void
  report(): DeviceReport
  close(): Promise<void>
}
