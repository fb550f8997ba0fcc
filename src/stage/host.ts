// What a Stage needs of the place where it runs. Node and the browser each supply these.
import type { Kit } from '../drums/kit.js'
import type { DrumSounds } from '../drums/sounds.js'
import type { Settings } from '../engine/settings.js'
import type { Instrument } from '../instrument/instrument.js'
import type { Meter, TempoMap } from '../score/score.js'
import type { AudioOrder } from './audio/orders.js'
import type { AudioReport } from './audio/records.js'
import type { StageStorage } from './storage.js'

export interface LiveStream {
  /** Null when there is no microphone: the voice is a recording, or keys play the instrument. */
  inputName: string | null
  outputName: string | null
  sampleRateHz: number
  /** Null when the sound system sets it. */
  bufferSamples: number | null
}

export interface RunningAudio extends LiveStream {
  engineDelaySeconds: number
}

export interface AudioListener {
  /** A fresh audio thread can take orders, and knows nothing of those that an earlier one had. */
  onOpened(sampleRateHz: number): void
  /** The sound is on: at first, and again after each loss. */
  onStarted(audio: RunningAudio): void
  onReport(report: AudioReport): void
  /** No audio has come for a moment. It may yet go on. */
  onStalled(): void
  onLost(reason: string): void
  /** A recording that stood in for the microphone has ended, or has turned out to be unreadable. */
  onFileEnded(error?: unknown): void
}

/** The audio devices, with an `AudioThread` running between them. */
export interface AudioLink {
  /** Throws if the devices cannot be opened. It resolves before the first report. */
  start(listener: AudioListener): Promise<void>
  /** Orders reach the audio thread in turn. While there is none, they are dropped. */
  send(order: AudioOrder): void
  /** The microphone has fallen dead silent. A host that is not told of unplugged devices can look for it now. */
  checkInput?(): void
  stop(): Promise<void>
}

export interface InstrumentShelf {
  names(): string[]
  /** Throws a UserError for one that it does not have. */
  load(name: string): Promise<Instrument>
  loadDrumSounds(): Promise<DrumSounds>
}

/** A file that is whole after every `append`: a header of a fixed size, a body that grows, and a trailer. */
export interface GrowingFile {
  /** Replaces the header and the trailer, and adds to the body. If it throws, the file is as it was. */
  append(header: Uint8Array, more: Uint8Array, trailer: Uint8Array): void
  close(): void
}

export interface FinishedTake {
  seconds: number
  settings: Settings
  /** Absent unless drums were struck with it. */
  kit?: Kit
  /** The clock's, in the take's time. Absent when it had no tempo. */
  tempo?: TempoMap
  meter: Meter
  /** Files to add to the take, each in place of any that has its name. */
  files: Record<string, Uint8Array>
}

export interface TakeFolder {
  /** Tells the user where the take is. */
  readonly location: string
  createFile(name: string, header: Uint8Array, trailer: Uint8Array): GrowingFile
  /** Adds the last files and the transcription, once the growing files are closed. It must not hold up the page. */
  finish(take: FinishedTake): Promise<void>
}

export interface TakeStore {
  /** Throws a UserError if there is nowhere to write. */
  create(): TakeFolder
}

export interface StageHost {
  audio: AudioLink
  instruments: InstrumentShelf
  storage: StageStorage
  takes: TakeStore
  /** Times pedals and taps. By default it is `performance.now`. */
  nowMs?: () => number
  /** The host carries the audio thread's messages to the port by the quickest way that it has. */
  midiOut?: {
    /** Ends whatever the receiver is sounding, with no help from the audio thread. */
    silence(): void
  }
}
