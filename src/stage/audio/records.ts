// What the audio thread logs. It only copies; meters, dropouts and recordings are worked out elsewhere, from these.
import type { MidiSink } from '../../midi/sink.js'

/** Web Audio's render quantum. */
export const BLOCK_SAMPLES = 128

/** Samples are logged as they are, two to a cell. V8 would widen them in a slow call, in every block. */
const RUN_CELLS = BLOCK_SAMPLES / 2

/** The places in a block's record. Those from `voice` on are runs of samples, for `samplesAt`. */
export const BLOCK = {
  /** Counts from 0. A gap means that the reader fell behind. */
  index: 0,
  /** When the work began, by the audio thread's own clock. */
  startMs: 1,
  busyMs: 2,
  pitchHz: 3,
  energyDb: 4,
  gateDb: 5,
  f1Hz: 6,
  f2Hz: 7,
  /** Against A = 440 Hz; 0 between notes. */
  soundingKey: 8,
  /** The leading template's place in the instrument, or -1. */
  template: 9,
  /** The octave at which the voice is played. */
  octave: 10,
  /** The voice's level on the singer's scale. */
  dynamics: 11,
  voice: 12,
  /** The live instrument alone. */
  left: 12 + RUN_CELLS,
  right: 12 + 2 * RUN_CELLS,
  /** The looper's layers alone. */
  loopsLeft: 12 + 3 * RUN_CELLS,
  loopsRight: 12 + 4 * RUN_CELLS,
  length: 12 + 5 * RUN_CELLS,
} as const

/** The places in a MIDI message's record. */
export const MESSAGE = { blockIndex: 0, status: 1, data1: 2, data2: 3, length: 4 } as const

/** Where the audio thread writes records of one kind, with no allocation. */
export interface RecordLog {
  readonly cells: Float64Array
  /** The place in `cells` for the next record, or -1 when there is no room. */
  claim(): number
  /** Lets the reader see the record that was claimed. */
  publish(): void
}

/** What the audio thread has logged since the last report, as records end to end. */
export interface AudioReport {
  blocks: Float64Array
  messages: Float64Array
  /** 0 when the sound system does not say. */
  outputDelaySeconds: number
  /** From the microphone to the audio thread. Without it, that is taken to be as long as the output's. */
  inputDelaySeconds?: number
  /** How often sound has been lost since the devices started, if the host can tell. */
  lossCount?: number
}

/** A view of one of the runs of samples in a block's record, such as `BLOCK.voice`. */
export function samplesAt(block: Float64Array, place: number): Float32Array {
  return new Float32Array(block.buffer, block.byteOffset + place * block.BYTES_PER_ELEMENT, BLOCK_SAMPLES)
}

export function* eachRecord(records: Float64Array, length: number): Generator<Float64Array> {
  for (let from = 0; from < records.length; from += length) yield records.subarray(from, from + length)
}

export function sendMessages({ messages }: Pick<AudioReport, 'messages'>, sink: MidiSink): void {
  for (let at = 0; at < messages.length; at += MESSAGE.length) {
    sink.send(messages[at + MESSAGE.status], messages[at + MESSAGE.data1], messages[at + MESSAGE.data2])
  }
}
