import { Channel, NO_PARAMETER } from '../midi/decoder-channel.js'
import {
  BEND_CENTRE,
  CC_BREATH,
  CC_DATA_ENTRY,
  CC_EXPRESSION,
  CC_SUSTAIN,
  CHANNEL_COUNT,
  CHANNEL_PRESSURE,
  CONTROL_CHANGE,
  MAX_DATA,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  PROGRAM_CHANGE,
  RELEASE_VELOCITY,
  channelOf,
  kindOf,
  sendBend,
  sendParameter,
} from '../midi/messages.js'
import type { MidiSink } from '../midi/sink.js'

class ChannelState extends Channel {
  readonly heldKeys = new Set<number>()
  /** Expression and breath controllers that are below full. */
  readonly loweredVolumes = new Set<number>()
  readonly parameters = new Map<number, number>()
  program: number | undefined
}

/** What a receiver has been told. With it the sender can tidy up, even when the audio thread has died in mid-note. */
export class Ledger implements MidiSink {
  private readonly channels = Array.from({ length: CHANNEL_COUNT }, () => new ChannelState())

  send(status: number, data1: number, data2: number): void {
    const state = this.channels[channelOf(status)]
    const kind = kindOf(status)
    if (kind === NOTE_ON && data2 > 0) state.heldKeys.add(data1)
    else if (kind === NOTE_ON || kind === NOTE_OFF) state.heldKeys.delete(data1)
    else if (kind === PITCH_BEND) state.bend = (data2 << 7) + data1
    else if (kind === CHANNEL_PRESSURE) state.pressure = data1
    else if (kind === PROGRAM_CHANGE) state.program = data1
    else if (kind === CONTROL_CHANGE) this.noteController(state, data1, data2)
  }

  /** Ends every note, centres every bend and restores expression. `sink` is expected to report back to this ledger. */
  tidy(sink: MidiSink): void {
    this.channels.forEach((state, channel) => {
      for (const key of state.heldKeys) sink.send(NOTE_OFF | channel, key, RELEASE_VELOCITY)
      for (const controller of state.loweredVolumes) sink.send(CONTROL_CHANGE | channel, controller, MAX_DATA)
      if (state.isSustained) sink.send(CONTROL_CHANGE | channel, CC_SUSTAIN, 0)
      if (state.bend !== BEND_CENTRE) sendBend(sink, channel, BEND_CENTRE)
      if (state.pressure > 0) sink.send(CHANNEL_PRESSURE | channel, 0, 0)
    })
  }

  /** Repeats the MPE zone, programs and bend ranges, for a receiver that was switched off and on. */
  repeatSetUp(sink: MidiSink): void {
    this.channels.forEach(({ parameters, program }, channel) => {
      for (const [parameter, value] of [...parameters]) sendParameter(sink, channel, parameter, value)
      if (program !== undefined) sink.send(PROGRAM_CHANGE | channel, program, 0)
    })
  }

  private noteController(state: ChannelState, controller: number, value: number): void {
    state.control(controller, value)
    if (controller === CC_DATA_ENTRY && state.parameter !== NO_PARAMETER) state.parameters.set(state.parameter, value)
    if (controller !== CC_EXPRESSION && controller !== CC_BREATH) return
    if (value < MAX_DATA) state.loweredVolumes.add(controller)
    else state.loweredVolumes.delete(controller)
  }
}
