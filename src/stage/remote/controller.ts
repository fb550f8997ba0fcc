import { UserError } from '../../errors.js'
import {
  CC_ALL_NOTES_OFF, CC_ALL_SOUND_OFF, CC_SUSTAIN, CONTROL_CHANGE, NOTE_OFF, NOTE_ON, PROGRAM_CHANGE, kindOf,
} from '../../midi/messages.js'
import type { MidiSink } from '../../midi/sink.js'
import { isClockStatus } from '../midi-clock.js'
import {
  type ControllerMap,
  LAST_CONTROLLER,
  SWITCH_ON,
  type Target,
  changeAt,
  isAction,
  isMappable,
  titleOf,
} from './controller-map.js'
import { HeldChord } from './held-chord.js'
import { PERFORM, type Remote } from './remote.js'

/** System exclusive and the like start here, and no knob or key sends them. */
const FIRST_SYSTEM_STATUS = 0xf0
/** Many pedals send these before every program change, so they are never learnt. */
const CC_BANK_SELECT = [0, 32]

/** A MIDI pedal or keyboard, on any channel. */
export class Controller implements MidiSink {
  /** The setting or action that waits for a controller to move. */
  learning: Target | null = null
  private readonly chord = new HeldChord()
  private readonly pressed = new Set<number>()

  constructor(
    private readonly remote: Remote,
    readonly map: ControllerMap,
  ) {}

  send(status: number, data1: number, data2: number): void {
    const { remote } = this
    const kind = kindOf(status)
    if (isClockStatus(status)) return remote.hearClock(status)
    if (status >= FIRST_SYSTEM_STATUS) return
    if (kind === PROGRAM_CHANGE) remote.attempt(() => remote.sound.loadProgram(data1 + 1))
    else if (kind === CONTROL_CHANGE) this.move(status, data1, data2)
    else if (remote.sound.playsKeys) remote.keyboard.send(status, data1, data2)
    else if (kind === NOTE_ON && data2 > 0) this.chord.press(data1)
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.chord.release(data1)
    remote.sound.hold(this.chord.mask)
  }

  learn(target: Target | null): void {
    if (target !== null && !isMappable(target))
      throw new UserError(`A controller cannot set ${titleOf(target)}. Use a preset for it.`)
    this.learning = target
  }

  /** Lets go of every key, for when their releases may never come. */
  releaseAll(): void {
    this.chord.reset()
    if (this.remote.sound.playsKeys) this.remote.endLiveNotes()
    this.remote.sound.hold(this.chord.mask)
  }

  private move(status: number, controller: number, position: number): void {
    const { remote, learning } = this
    const isPress = position >= SWITCH_ON && !this.pressed.has(controller)
    if (position >= SWITCH_ON) this.pressed.add(controller)
    else this.pressed.delete(controller)
    if (learning !== null && controller <= LAST_CONTROLLER && !CC_BANK_SELECT.includes(controller)) {
      this.learning = null
      remote.attempt(() => this.map.assign(learning, controller))
      remote.notify(`CC ${controller} is now ${titleOf(learning)}.`)
      // The press that teaches a pedal its action does not also start a loop or a take.
      if (isAction(learning)) return
    }

    const { playsKeys, settings } = remote.sound
    // With no voice and no other instrument to morph toward, the modulation wheel is left to give vibrato.
    const hasMorph = !playsKeys || settings.morphTo !== null
    const targets = this.map.targetsOf(controller).filter((target) => hasMorph || target !== 'morph')
    for (const target of targets) {
      if (!isAction(target)) remote.attempt(() => remote.sound.change(changeAt(target, position)))
      else if (isPress) remote.attempt(() => PERFORM[target](remote))
    }
    if (playsKeys && targets.length === 0) remote.keyboard.send(status, controller, position)
    if (controller === CC_SUSTAIN && targets.length === 0) this.chord.setPedal(position >= SWITCH_ON)
    // Some keyboards send this whenever the last key comes up, so it is no panic.
    if (controller === CC_ALL_NOTES_OFF) this.chord.releaseAll()
    if (controller === CC_ALL_SOUND_OFF) remote.panic()
  }
}
