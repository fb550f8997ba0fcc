// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The part of MIDI 1.0 that a voice needs. Channels count from 0 here, and from 1 wherever a user sees them.
import type { Int } from '../wasm/int.js'
import type { MidiSink } from './sink.js'

export const NOTE_OFF = 0x80
export const NOTE_ON = 0x90
export const KEY_PRESSURE = 0xa0
export const CONTROL_CHANGE = 0xb0
export const PROGRAM_CHANGE = 0xc0
export const CHANNEL_PRESSURE = 0xd0
export const PITCH_BEND = 0xe0

export const CHANNEL_COUNT = 16
/** General MIDI's channel 10. */
export const DRUM_CHANNEL = 9
/** MPE's lower zone: the first channel manages it, and the rest take the notes. */
export const MPE_MANAGER_CHANNEL = 0
export const MPE_MEMBER_COUNT = 15
/** Beside drums the zone ends below their channel, since a receiver plays all that is within it as pitched notes. */
export const MPE_MEMBERS_BESIDE_DRUMS = DRUM_CHANNEL - 1
export const MAX_DATA = 127
export const BEND_CENTRE = 8192
/** What the standard asks of a sender that does not sense how a key is let go. */
export const RELEASE_VELOCITY = 64

export const CC_BREATH = 2
export const CC_DATA_ENTRY = 6
export const CC_EXPRESSION = 11
export const CC_DATA_ENTRY_FINE = 38
export const CC_SUSTAIN = 64
export const CC_TIMBRE = 74
export const CC_RPN_FINE = 100
export const CC_RPN_COARSE = 101
export const CC_ALL_SOUND_OFF = 120
export const CC_ALL_NOTES_OFF = 123

export const RPN_BEND_RANGE = 0
export const RPN_MPE_ZONE = 6
const RPN_NULL = 127

export function kindOf(status: Int): Int {
  return status & 0xf0
}

export function channelOf(status: Int): Int {
  return status & 0x0f
}

export function byteCountOf(status: Int): Int {
  return kindOf(status) === PROGRAM_CHANGE || kindOf(status) === CHANNEL_PRESSURE ? 2 : 3
}

/** @param bend From 0 to 16383, with `BEND_CENTRE` for none. */
export function sendBend(sink: MidiSink, channel: Int, bend: Int): void {
  sink.send(PITCH_BEND | channel, bend & MAX_DATA, bend >> 7)
}

/** Sets a registered parameter, then deselects it, so that a stray data entry cannot change it. */
export function sendParameter(sink: MidiSink, channel: Int, parameter: Int, value: Int): void {
  const status = CONTROL_CHANGE | channel
  sink.send(status, CC_RPN_COARSE, 0)
  sink.send(status, CC_RPN_FINE, parameter)
  sink.send(status, CC_DATA_ENTRY, value)
  if (parameter === RPN_BEND_RANGE) sink.send(status, CC_DATA_ENTRY_FINE, 0)
  sink.send(status, CC_RPN_COARSE, RPN_NULL)
  sink.send(status, CC_RPN_FINE, RPN_NULL)
}
