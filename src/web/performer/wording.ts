// How the values of settings read on the page.
import { capitalised, decimal, engraved, percent, signed } from '../shared/format.js'
import type { Control, RangeControl, SettingName, SettingValue } from '../../stage/messages.js'

/** Where null is off. Elsewhere it leaves the choice to the instrument, the room or the MIDI profile. */
const OPTIONAL: readonly SettingName[] = [
  'key',
  'scale',
  'chord',
  'morphFollows',
  'vowelCc',
  'breathinessCc',
  'roughnessCc',
]
const ACRONYMS = ['lsf', 'mpe', 'gm']

function isShare(control: RangeControl): boolean {
  return control.lowest >= -1 && control.highest === 1
}

export function stepOf(control: RangeControl): number {
  return isShare(control) ? 0.01 : 1
}

export function nullLabel(name: SettingName): string {
  return OPTIONAL.includes(name) ? 'Off' : 'Auto'
}

export function valueLabel(control: Control, value: SettingValue): string {
  if (value === null) return nullLabel(control.name)
  if (typeof value === 'number') return numberLabel(control, value)
  const word = String(value)
  return ACRONYMS.includes(word) ? word.toUpperCase() : engraved(capitalised(word.replaceAll('-', ' ')))
}

function numberLabel(control: Control, value: number): string {
  if (control.kind === 'choice') return Number(control.options[0]) < 0 ? signed(value) : decimal(value)
  if (control.kind === 'range' && isShare(control)) return percent(value)
  // A setting's name ends with its unit.
  const unit = /(Db|Hz|Ms)$/.exec(control.name)?.[1].replace('Db', 'dB').replace('Ms', 'ms') ?? ''
  return `${decimal(value, Number.isInteger(value) ? 0 : 1)} ${unit}`.trim()
}
