import * as z from 'zod'
import { mix } from '../../dsp/math.js'
import { type Settings, settingsSchema } from '../../engine/settings.js'
import { MAX_DATA } from '../../midi/messages.js'
import { SCALE_NAMES } from '../../music/key.js'
import { NOTE_NAMES } from '../../music/scale.js'
import { CONTROLS } from '../controls.js'
import type { Control, SettingName, SettingValue } from '../messages.js'

/** What a pedal can do, apart from changing a setting, with each one's title. */
export const PEDAL_ACTIONS = {
  loop: 'Loop',
  undo: 'Undo',
  muteLayer: 'Mute layer',
  clearLoops: 'Clear loops',
  tap: 'Tap tempo',
  startStop: 'Start or stop',
  click: 'Click',
  nextPreset: 'Next preset',
  previousPreset: 'Previous preset',
  record: 'Record',
  panic: 'Panic',
} as const
export type Action = keyof typeof PEDAL_ACTIONS
export const ACTIONS = Object.keys(PEDAL_ACTIONS) as Action[]
export type Target = SettingName | Action
export type ControllerNumbers = Partial<Record<Target, number>>

/** MIDI's switches are on from here up. */
export const SWITCH_ON = 64
/** Above it are the channel mode messages. */
export const LAST_CONTROLLER = 119

/**
 * Hands, and sequencers' automation, know where each choice lies on a controller's travel. So these lists are fixed,
 * whatever their settings have gained. A key is text, but a knob can step through the twelve.
 */
const FIXED_CHOICES: Partial<Record<SettingName, (string | number)[]>> = {
  key: [...NOTE_NAMES],
  scale: SCALE_NAMES.slice(0, SCALE_NAMES.indexOf('diminished') + 1),
  octave: [-4, -3, -2, -1, 0, 1, 2, 3, 4],
}

const KNOBS = new Map<string, Control>(
  CONTROLS.flatMap((control): [string, Control][] => {
    const options = FIXED_CHOICES[control.name]
    if (options) return [[control.name, { ...control, kind: 'choice', options }]]
    return control.kind === 'text' ? [] : [[control.name, control]]
  }),
)

/** The modulation wheel. Volume is left to be learnt, since keyboards send it unasked when their own sound changes. */
const USUAL: ControllerNumbers = { morph: 1 }

export const controllersSchema = z.strictObject({
  controllers: z.strictObject(
    Object.fromEntries(
      [...KNOBS.keys(), ...ACTIONS].map((name) => [name, z.int().min(0).max(LAST_CONTROLLER).optional()]),
    ),
  ),
})

export function isAction(target: Target): target is Action {
  return target in PEDAL_ACTIONS
}

export function titleOf(target: Target): string {
  return isAction(target) ? PEDAL_ACTIONS[target] : (settingsSchema.shape[target].meta()?.title ?? target)
}

export function isMappable(target: Target): boolean {
  return isAction(target) || KNOBS.has(target)
}

function valueAt(control: Control | undefined, position: number): SettingValue | undefined {
  if (control?.kind === 'switch') return position >= SWITCH_ON
  if (control?.kind === 'range') return mix(control.lowest, control.highest, position / MAX_DATA)
  if (control?.kind !== 'choice') return undefined
  const options = control.nullable ? [null, ...control.options] : control.options
  return options[Math.floor((position * options.length) / (MAX_DATA + 1))]
}

/** The change that a controller makes at this position, from 0 to 127: a setting's range lies along its travel. */
export function changeAt(setting: SettingName, position: number): Partial<Settings> {
  const value = valueAt(KNOBS.get(setting), position)
  const takesFractions = settingsSchema.shape[setting].safeParse(value).success
  return { [setting]: takesFractions ? value : Math.round(Number(value)) }
}

/** Which controller moves what. */
export class ControllerMap {
  constructor(
    public numbers: ControllerNumbers = USUAL,
    private readonly save: (numbers: ControllerNumbers) => Promise<void>,
  ) {}

  targetsOf(controller: number): Target[] {
    return (Object.keys(this.numbers) as Target[]).filter((target) => this.numbers[target] === controller)
  }

  /** Takes effect at once, and resolves when it has been saved. The controller gives up whatever it moved before. */
  assign(target: Target, controller: number): Promise<void> {
    const others = Object.entries(this.numbers).filter(([, number]) => number !== controller)
    this.numbers = { ...Object.fromEntries(others), [target]: controller }
    return this.save(this.numbers)
  }
}
