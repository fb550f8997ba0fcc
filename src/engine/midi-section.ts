// @core Compiled to WebAssembly, under the rules in docs/core.md.
import {
  CHANNEL_COUNT, DRUM_CHANNEL, KEY_PRESSURE, MAX_DATA, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY, channelOf, kindOf,
} from '../midi/messages.js'
import type { MidiSetup } from '../midi/setup.js'
import type { MidiSink } from '../midi/sink.js'
import { type Harmony, MOST_SECTION_VOICES, harmonyKey } from '../player/harmony.js'
import type { Int } from '../wasm/int.js'

const SILENT = -1

/**
 * Passes the lead's MIDI on, and sends it again for each of a section's voices, on its own key and on the next channel
 * up. Under MPE, which has no channel to spare, the voices share the lead's.
 */
export class MidiSection implements MidiSink {
  /** What each voice is sounding, and the lead's key that it began with. */
  private readonly keys = new Int32Array(MOST_SECTION_VOICES)
  private readonly channels = new Int32Array(MOST_SECTION_VOICES)
  private readonly leadKeys = new Int32Array(MOST_SECTION_VOICES)

  constructor(private readonly sink: MidiSink, private harmony: Harmony, private setup: MidiSetup) {
    this.leadKeys.fill(SILENT)
  }

  /** A note that is sounding keeps its voices. */
  configure(harmony: Harmony, setup: MidiSetup): void {
    this.harmony = harmony
    this.setup = setup
  }

  send(status: Int, data1: Int, data2: Int): void {
    const { sink, leadKeys } = this
    const kind = kindOf(status)
    sink.send(status, data1, data2)
    for (let voice = 0; voice < MOST_SECTION_VOICES; voice++) {
      const isOn = voice < this.harmony.voiceCount
      if (kind === NOTE_ON) {
        this.end(voice)
        if (isOn) this.start(voice, channelOf(status), data1, data2)
      } else if (kind === NOTE_OFF) {
        if (leadKeys[voice] === data1) this.end(voice)
      } else if (kind === KEY_PRESSURE) {
        if (leadKeys[voice] === data1) sink.send(kind | this.channels[voice], this.keys[voice], data2)
      } else if ((isOn || leadKeys[voice] !== SILENT) && !this.setup.mpe) {
        sink.send(kind | this.channelFor(voice, channelOf(status)), data1, data2)
      }
    }
  }

  private start(voice: Int, leadChannel: Int, leadKey: Int, velocity: Int): void {
    const { transposeSemitones, mpe } = this.setup
    const key = harmonyKey(leadKey - transposeSemitones, voice, this.harmony) + transposeSemitones
    // One channel cannot hold a key twice.
    let isTaken = mpe && key === leadKey
    for (let other = 0; mpe && other < voice; other++) {
      isTaken ||= this.leadKeys[other] !== SILENT && this.keys[other] === key
    }
    if (isTaken || key < 0 || key > MAX_DATA) return
    this.keys[voice] = key
    this.channels[voice] = mpe ? leadChannel : this.channelFor(voice, leadChannel)
    this.leadKeys[voice] = leadKey
    this.sink.send(NOTE_ON | this.channels[voice], key, velocity)
  }

  private end(voice: Int): void {
    if (this.leadKeys[voice] === SILENT) return
    this.sink.send(NOTE_OFF | this.channels[voice], this.keys[voice], RELEASE_VELOCITY)
    this.leadKeys[voice] = SILENT
  }

  private channelFor(voice: Int, leadChannel: Int): Int {
    const passesDrums = leadChannel < DRUM_CHANNEL && leadChannel + voice + 1 >= DRUM_CHANNEL
    return (leadChannel + voice + (passesDrums ? 2 : 1)) % CHANNEL_COUNT
  }
}
