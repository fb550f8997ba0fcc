// What a sound system supplies so that one thread can read the microphone, play the engine and write the output.
import type { AudioDevice, Direction } from '../protocol.js'
import type { InputQueue } from './input-queue.js'

/** The sound systems convert to each device's own rate, and leave the device as it is. */
export const DUPLEX_RATE_HZ = 48000
/** The longest that a wait for the devices lasts, so that orders are obeyed even when those have stopped. */
export const LONGEST_WAIT_MS = 50

export interface NativeDevice extends AudioDevice {
  /** The system's name for it. Empty for the default. */
  id: string
}

export interface NativeDevices {
  system: string
  inputs: NativeDevice[]
  outputs: NativeDevice[]
}

/** One direction of a duplex stream. Its samples are interleaved floats. */
export interface DuplexEnd {
  readonly channelCount: number
  /** How much the device takes or gives at a time. */
  readonly periodSamples: number
  /** Between this thread and the socket, as well as the system knows. It may be asked a few times a second. */
  delaySeconds(): number
}

export interface DuplexInput extends DuplexEnd {
  /** Moves all that has come into the queue. */
  read(queue: InputQueue): void
}

export interface DuplexOutput extends DuplexEnd {
  /** How much it holds when it is full. The system may raise that at any time. */
  readonly bufferSamples: number
  /** How much room it may have and not tell of. */
  readonly doubtSamples: number
  /** How often the system has said that it ran dry. */
  readonly underrunCount: number
  /** How many samples it has room for. */
  room(): number
  /** Called once a stall is over, for a system that can lose count of what it holds. It may cost a buffer of sound. */
  recount?: () => void
  /** Takes one block. */
  write(samples: Float32Array): void
}

/** Any of its calls throws once a device or the system has gone. */
export interface Duplex {
  /** Each is called at most once, before `start`. */
  openInput(deviceId: string, bufferSamples: number): DuplexInput
  openOutput(deviceId: string, bufferSamples: number): DuplexOutput
  start(): void
  /** Blocks until either end may have news. */
  wait(): void
  close(): void
}

export type DuplexKind = 'pulse' | 'wasapi' | 'timer'

/** What the audio thread is to open. */
export interface DuplexSetup {
  kind: DuplexKind
  sampleRateHz: number
  bufferSamples: number
  devices: Record<Direction, NativeDevice | null>
  /** Laid out as `STATUS`. */
  status: Float64Array
}

/** The places in what the audio thread keeps up to date for the process's main thread. */
export const STATUS = { lossCount: 0, inputDelaySeconds: 1, outputDelaySeconds: 2, length: 3 } as const
