// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

/** Takes MIDI channel messages as they happen. A two-byte message comes with a `data2` of 0. */
export interface MidiSink {
  send(status: Int, data1: Int, data2: Int): void
}
