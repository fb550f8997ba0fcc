import { bendRangeOf } from './defaults.js'
import type { Gesture } from './gesture.js'
import {
  BEND_CENTRE,
  CC_BREATH,
  CC_EXPRESSION,
  CHANNEL_PRESSURE,
  CONTROL_CHANGE,
  KEY_PRESSURE,
  MAX_DATA,
  sendBend,
} from './messages.js'
import { MIDI_PROFILES, type MidiProfile } from './profiles.js'
import type { MidiSettings } from './settings.js'
import type { MidiSink } from './sink.js'
import { Thinner } from './thinner.js'

// A 31.25 kbaud cable carries 1,040 messages a second. These intervals allow about 450, leaving room for notes.
const BEND_INTERVAL_SECONDS = 0.005
const EXPRESSION_INTERVAL_SECONDS = 0.01
const TIMBRE_INTERVAL_SECONDS = 0.02
/** Well under the five cents that a listener can tell apart. */
const BEND_STEP_SEMITONES = 0.015

/** The continuous controls of the sounding note: bend, expression and timbre. */
export class Controls {
  private profile: MidiProfile = MIDI_PROFILES.paper
  private bendPerSemitone = 0
  private readonly bend: Thinner
  private readonly expression: Thinner
  /** Vowel, breathiness and roughness: their thinners, their values, and their controllers, with 0 for none. */
  private readonly timbres: Thinner[]
  private readonly timbreValues = new Uint8ClampedArray(3)
  private readonly timbreControllers = new Uint8Array(3)

  constructor(
    hopSeconds: number,
    private readonly sink: MidiSink,
  ) {
    this.bend = new Thinner(hopSeconds, BEND_INTERVAL_SECONDS)
    this.expression = new Thinner(hopSeconds, EXPRESSION_INTERVAL_SECONDS)
    this.timbres = Array.from(this.timbreValues, () => new Thinner(hopSeconds, TIMBRE_INTERVAL_SECONDS))
  }

  configure(settings: MidiSettings): void {
    this.profile = MIDI_PROFILES[settings.midiProfile]
    this.bendPerSemitone = BEND_CENTRE / bendRangeOf(settings)
    this.bend.step = Math.ceil(BEND_STEP_SEMITONES * this.bendPerSemitone)
    this.timbreControllers[0] = settings.vowelCc ?? this.profile.vowelController ?? 0
    this.timbreControllers[1] = settings.breathinessCc ?? 0
    this.timbreControllers[2] = settings.roughnessCc ?? 0
  }

  /** Sends what belongs to the whole channel: what has moved, or with `force`, as before a note-on, all of it. */
  processChannel(gesture: Gesture, channel: number, force: boolean): void {
    const { profile, sink } = this
    const bend =
      Math.max(
        0,
        Math.min(2 * BEND_CENTRE - 1, BEND_CENTRE + Math.round(gesture.bendSemitones * this.bendPerSemitone)),
      ) | 0
    if (profile.bends && this.bend.process(bend, force)) sendBend(sink, channel, bend)

    const { expression } = profile
    if (expression !== null && expression.kind !== KEY_PRESSURE && this.expressionMoves(gesture, force)) {
      if (expression.controller === undefined) sink.send(expression.kind | channel, this.expression.value, 0)
      else sink.send(expression.kind | channel, expression.controller, this.expression.value)
    }

    this.timbreValues[0] = gesture.vowel * MAX_DATA
    this.timbreValues[1] = gesture.breathiness * MAX_DATA
    this.timbreValues[2] = gesture.roughness * MAX_DATA
    for (let i = 0; i < this.timbres.length; i++) {
      const controller = this.timbreControllers[i]
      const value = Math.min(MAX_DATA, this.timbreValues[i])
      if (controller !== 0 && this.timbres[i].process(value, force)) {
        sink.send(CONTROL_CHANGE | channel, controller, value)
      }
    }
  }

  /** Sends polyphonic aftertouch, which means nothing until its key is down. */
  processKey(gesture: Gesture, channel: number, key: number, force: boolean): void {
    if (this.profile.expression?.kind !== KEY_PRESSURE || !this.expressionMoves(gesture, force)) return
    this.sink.send(KEY_PRESSURE | channel, key, this.expression.value)
  }

  /** Leaves a channel so that a keyboard played on it next is in tune and can be heard. */
  restore(channel: number): void {
    const { bends, expression } = this.profile
    if (bends) sendBend(this.sink, channel, BEND_CENTRE)
    if (expression?.kind === CHANNEL_PRESSURE) this.sink.send(CHANNEL_PRESSURE | channel, 0, 0)
    this.restoreVolume(channel, expression?.controller ?? 0)
    this.restoreTimbres(channel)
  }

  /** A timbre may have been sent as a controller that acts as a volume. */
  restoreTimbres(channel: number): void {
    for (let i = 0; i < this.timbreControllers.length; i++) this.restoreVolume(channel, this.timbreControllers[i])
  }

  private restoreVolume(channel: number, controller: number): void {
    if (controller === CC_EXPRESSION || controller === CC_BREATH) {
      this.sink.send(CONTROL_CHANGE | channel, controller, MAX_DATA)
    }
  }

  private expressionMoves(gesture: Gesture, force: boolean): boolean {
    const floor = this.profile.expression?.floor ?? 0
    return this.expression.process(Math.round(MAX_DATA * (floor + (1 - floor) * gesture.effort)) | 0, force)
  }
}
