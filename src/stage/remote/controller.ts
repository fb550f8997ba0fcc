import { UserError } from '../../errors.js'
import { CC_ALL_NOTES_OFF, CONTROL_CHANGE, NOTE_OFF, NOTE_ON, PROGRAM_CHANGE, kindOf } from '../../midi/messages.js'
import type { MidiSink } from '../../midi/sink.js'
import type { SettingName } from '../messages.js'
import {
  type Action,
  type ControllerMap,
  LAST_CONTROLLER,
  SWITCH_ON,
  changeAt,
  isAction,
  isMappable,
} from './controller-map.js'
import { HeldChord } from './held-chord.js'
import type { Remote } from './remote.js'

const CC_SUSTAIN = 64
const CC_ALL_SOUND_OFF = 120
/** Many pedals send these before every program change, so they are never learnt. */
const CC_BANK_SELECT = [0, 32]

/** A MIDI pedal or keyboard, on any channel. */
export class Controller implements MidiSink {
  /** The setting that waits for a controller to move. */
  learning: SettingName | null = null
  private readonly chord = new HeldChord()
  private readonly pressed = new Set<number>()

  constructor(
    private readonly remote: Remote,
    readonly map: ControllerMap,
  ) {}

  send(status: number, data1: number, data2: number): void {
    const kind = kindOf(status)
    if (kind === PROGRAM_CHANGE) this.remote.attempt(() => this.remote.sound.loadProgram(data1 + 1))
    else if (kind === CONTROL_CHANGE) this.move(data1, data2)
    else if (kind === NOTE_ON && data2 > 0) this.chord.press(data1)
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.chord.release(data1)
    this.remote.sound.hold(this.chord.mask)
  }

  learn(setting: SettingName | null): void {
    if (setting !== null && !isMappable(setting))
      throw new UserError(`A controller cannot set the ${setting}. Use a preset for it.`)
    this.learning = setting
  }

  /** Lets go of every key, for when their releases may never come. */
  releaseAll(): void {
    this.chord.reset()
    this.remote.sound.hold(this.chord.mask)
  }

  private move(controller: number, position: number): void {
    const { remote, learning } = this
    if (learning !== null && controller <= LAST_CONTROLLER && !CC_BANK_SELECT.includes(controller)) {
      this.learning = null
      remote.attempt(() => this.map.assign(learning, controller))
      remote.notify(`CC ${controller} now sets ${learning}.`)
    }
    const isPress = position >= SWITCH_ON && !this.pressed.has(controller)
    if (position >= SWITCH_ON) this.pressed.add(controller)
    else this.pressed.delete(controller)

    const targets = this.map.targetsOf(controller)
    for (const target of targets) {
      if (!isAction(target)) remote.attempt(() => remote.sound.change(changeAt(target, position)))
      else if (isPress) remote.attempt(() => this.act(target))
    }
    if (controller === CC_SUSTAIN && targets.length === 0) this.chord.setPedal(position >= SWITCH_ON)
    // Some keyboards send this whenever the last key comes up, so it is no panic.
    if (controller === CC_ALL_NOTES_OFF) this.chord.releaseAll()
    if (controller === CC_ALL_SOUND_OFF) remote.panic()
  }

  private act(action: Action): Promise<void> | void {
    const { remote } = this
    if (action === 'panic') return remote.panic()
    if (action === 'record') return remote.setRecording(!remote.isRecording)
    return remote.sound.stepProgram(action === 'nextPreset' ? 1 : -1)
  }
}
