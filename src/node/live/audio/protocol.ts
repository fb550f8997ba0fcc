// The messages between the command's process, the audio process and its audio thread.
import type { AudioOrder } from '../../../stage/audio/orders.js'
import type { AudioReport } from '../../../stage/audio/records.js'
import type { LiveStream } from '../../../stage/host.js'
import type { RingMemory } from './ring.js'

export const PROCESSOR_NAME = 'scatsynth'

export type Direction = 'input' | 'output'

export interface AudioDevice {
  name: string
  description?: string
}

export interface AudioDevices {
  /** As 'JACK', 'ALSA' or 'Core Audio'. */
  system: string
  inputs: AudioDevice[]
  outputs: AudioDevice[]
}

/** What to open. A device without a name is the system's default, and null is none at all. Channels count from 1. */
export interface AudioRequest {
  input: { name?: string; channel?: number } | null
  output: { name?: string; channels?: number[]; clickChannels?: number[] } | null
  latencyMs?: number
  /** The rate to run at when no device sets one. */
  sampleRateHz?: number
  /** Refuse any other sound system than this. */
  system?: string
}

export interface OpenedAudio extends LiveStream {
  /** Null when none was needed. */
  devices: AudioDevices | null
}

/** The audio thread's first message: what it reads from and writes to. */
export interface Wiring {
  kind: 'wire'
  core: WebAssembly.Module
  inputChannel: number | undefined
  blocks: RingMemory
  messages: RingMemory
  /** Stands in for the microphone. */
  feed: RingMemory | undefined
}

/** After the wiring come the stage's first orders, then 'prepare' just before the first block. */
export type ThreadMessage = Wiring | AudioOrder | { kind: 'prepare' }

/** The audio thread's one reply. */
export interface Prepared {
  engineDelaySeconds: number
  threadId: string | undefined
}

export type Order =
  | { kind: 'pass'; order: AudioOrder }
  | { kind: 'list' }
  | { kind: 'open'; request: AudioRequest }
  | { kind: 'start'; midiSocket?: string }
  /** The answer to 'hungry': whole blocks of a file, or null at its end. */
  | { kind: 'feed'; samples: Float32Array | null }
  | { kind: 'close' }

export type Answer =
  | { kind: 'listed'; devices: AudioDevices }
  | { kind: 'opened'; audio: OpenedAudio }
  | { kind: 'started'; engineDelaySeconds: number }
  | { kind: 'report'; report: AudioReport }
  | { kind: 'hungry' }
  /** The last of the file has been played. */
  | { kind: 'fed' }
  | { kind: 'failed'; message: string; isUserError: boolean }
