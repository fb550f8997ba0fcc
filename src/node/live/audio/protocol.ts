// The messages between the command's process, the audio process and its worklet.
import type { EngineSetup } from '../../../engine/setup.js'
import type { Drive } from '../../../instrument/drive.js'
import type { Template } from '../../../instrument/template.js'
import type { RingMemory } from './ring.js'

export const PROCESSOR_NAME = 'scatsynth'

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
  output: { name?: string; channels?: number[] } | null
  latencyMs?: number
  /** The rate to run at when no device sets one. */
  sampleRateHz?: number
  /** Refuse any other sound system than this. */
  system?: string
}

export interface OpenedAudio {
  /** Null when none was needed. */
  devices: AudioDevices | null
  inputName: string | null
  outputName: string | null
  sampleRateHz: number
  /** Null when the sound system sets it. */
  bufferSamples: number | null
}

/** All that the engine is told, apart from the instruments' templates. */
export interface Patch {
  /** Counts from 0, in the order that the instruments were sent. */
  instrumentNumber: number
  setup: EngineSetup
}

/** What the worklet is to run: the engine, or a signal that is played once while the input is logged. */
export type Job = { patch: Patch } | { probe: Float32Array }

/** Orders that the audio process passes on to its worklet. An instrument follows its templates, and is kept. */
export type WorkletOrder =
  | { kind: 'template'; template: Template }
  | { kind: 'instrument'; name: string; drive: Drive }
  | { kind: 'patch'; patch: Patch }
  | { kind: 'panic' }
  | { kind: 'fade' }

/** What the audio thread reads from and writes to. */
export interface Wiring {
  inputChannel: number | undefined
  blocks: RingMemory
  messages: RingMemory
  /** Stands in for the microphone. */
  feed: RingMemory | undefined
}

export interface Preparation extends Wiring {
  kind: 'prepare'
  job: Job
  core: WebAssembly.Module
}

/** The worklet's one reply. */
export interface Prepared {
  engineDelaySeconds: number
  threadId: string | undefined
}

export type Order =
  | WorkletOrder
  | { kind: 'list' }
  | { kind: 'open'; request: AudioRequest }
  | { kind: 'start'; job: Job; midiSocket?: string }
  /** The answer to 'hungry': whole blocks of a file, or null at its end. */
  | { kind: 'feed'; samples: Float32Array | null }
  | { kind: 'close' }

export interface Report {
  kind: 'report'
  /** Records end to end, as records.ts lays them out. */
  blocks: Float64Array
  messages: Float64Array
  /** 0 when the system does not say. */
  outputDelaySeconds: number
}

export type Answer =
  | { kind: 'listed'; devices: AudioDevices }
  | { kind: 'opened'; audio: OpenedAudio }
  | { kind: 'started'; engineDelaySeconds: number }
  | Report
  | { kind: 'hungry' }
  /** The last of the file has been played. */
  | { kind: 'fed' }
  | { kind: 'failed'; message: string; isUserError: boolean }
