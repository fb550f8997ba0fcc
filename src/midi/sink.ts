import type { Int } from '../dsp/int.js'

/** Takes MIDI channel messages as they happen. A two-byte message comes with a `data2` of 0. */
export interface MidiSink {
  send(status: Int, data1: Int, data2: Int): void
}
