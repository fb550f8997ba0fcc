// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { clamp } from '../dsp/math.js'
import type { NoteState } from './note-state.js'
import {
  BEND_CENTRE, CC_BREATH, CC_EXPRESSION, CHANNEL_PRESSURE, CONTROL_CHANGE, KEY_PRESSURE, MAX_DATA, sendBend,
} from './messages.js'
import { expressionOf } from './scaling.js'
import { type MidiSetup, UNSENT } from './setup.js'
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
  private bendPerSemitone = 0
  private readonly bend: Thinner
  private readonly expression: Thinner
  private readonly vowel: Thinner
  private readonly breathiness: Thinner
  private readonly roughness: Thinner

  constructor(hopSeconds: number, private readonly sink: MidiSink, private setup: MidiSetup) {
    this.bend = new Thinner(hopSeconds, BEND_INTERVAL_SECONDS)
    this.expression = new Thinner(hopSeconds, EXPRESSION_INTERVAL_SECONDS)
    this.vowel = new Thinner(hopSeconds, TIMBRE_INTERVAL_SECONDS)
    this.breathiness = new Thinner(hopSeconds, TIMBRE_INTERVAL_SECONDS)
    this.roughness = new Thinner(hopSeconds, TIMBRE_INTERVAL_SECONDS)
    this.configure(setup)
  }

  configure(setup: MidiSetup): void {
    this.setup = setup
    this.bendPerSemitone = BEND_CENTRE / setup.bendRangeSemitones
    this.bend.step = Math.ceil(BEND_STEP_SEMITONES * this.bendPerSemitone) | 0
  }

  /** Sends what belongs to the whole channel: what has moved, or with `force`, as before a note-on, all of it. */
  processChannel(state: NoteState, channel: Int, force: boolean): void {
    const { setup, sink } = this
    const steps = Math.round(state.bendSemitones * this.bendPerSemitone)
    const bend = clamp(BEND_CENTRE + steps, 0, 2 * BEND_CENTRE - 1) | 0
    if (setup.bends && this.bend.process(bend, force)) sendBend(sink, channel, bend)

    const { expressionKind: kind, expressionController: controller } = setup
    if (kind !== UNSENT && kind !== KEY_PRESSURE && this.expressionMoves(state, force)) {
      if (controller === UNSENT) sink.send(kind | channel, this.expression.value, 0)
      else sink.send(kind | channel, controller, this.expression.value)
    }

    this.sendTimbre(this.vowel, setup.vowelController, state.vowel, channel, force)
    this.sendTimbre(this.breathiness, setup.breathinessController, state.breathiness, channel, force)
    this.sendTimbre(this.roughness, setup.roughnessController, state.roughness, channel, force)
  }

  /** Sends polyphonic aftertouch, which means nothing until its key is down. */
  processKey(state: NoteState, channel: Int, key: Int, force: boolean): void {
    if (this.setup.expressionKind !== KEY_PRESSURE || !this.expressionMoves(state, force)) return
    this.sink.send(KEY_PRESSURE | channel, key, this.expression.value)
  }

  /** Leaves a channel so that a keyboard played on it next is in tune and can be heard. */
  restore(channel: Int): void {
    const { bends, expressionKind, expressionController } = this.setup
    if (bends) sendBend(this.sink, channel, BEND_CENTRE)
    if (expressionKind === CHANNEL_PRESSURE) this.sink.send(CHANNEL_PRESSURE | channel, 0, 0)
    this.restoreVolume(channel, expressionController)
    this.restoreTimbres(channel)
  }

  /** A timbre may have been sent as a controller that acts as a volume. */
  restoreTimbres(channel: Int): void {
    this.restoreVolume(channel, this.setup.vowelController)
    this.restoreVolume(channel, this.setup.breathinessController)
    this.restoreVolume(channel, this.setup.roughnessController)
  }

  private restoreVolume(channel: Int, controller: Int): void {
    if (controller === CC_EXPRESSION || controller === CC_BREATH) {
      this.sink.send(CONTROL_CHANGE | channel, controller, MAX_DATA)
    }
  }

  private sendTimbre(thinner: Thinner, controller: Int, amount: number, channel: Int, force: boolean): void {
    if (controller === UNSENT || !thinner.process(Math.round(MAX_DATA * clamp(amount, 0, 1)) | 0, force)) return
    this.sink.send(CONTROL_CHANGE | channel, controller, thinner.value)
  }

  private expressionMoves(state: NoteState, force: boolean): boolean {
    return this.expression.process(expressionOf(state.effort, this.setup.expressionFloor), force)
  }
}
