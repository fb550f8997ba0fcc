/** Takes MIDI channel messages as they happen. A two-byte message comes with a `data2` of 0. */
export interface MidiSink {
  send(status: number, data1: number, data2: number): void
}
