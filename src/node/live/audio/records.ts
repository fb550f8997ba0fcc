// What the audio thread logs. It only copies; meters, dropouts and recordings are worked out elsewhere, from these.

/** Web Audio's render quantum. */
export const BLOCK_SAMPLES = 128

/** The places in a block's record. */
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
  voice: 10,
  output: 10 + BLOCK_SAMPLES,
  length: 10 + 2 * BLOCK_SAMPLES,
} as const

/** The places in a MIDI message's record. */
export const MESSAGE = { blockIndex: 0, status: 1, data1: 2, data2: 3, length: 4 } as const

/** Splits what a ring's `drain` gave. */
export function* eachRecord(records: Float64Array, length: number): Generator<Float64Array> {
  for (let from = 0; from < records.length; from += length) yield records.subarray(from, from + length)
}
