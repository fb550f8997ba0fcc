// How the values of settings read on the page.
import type { Control, RangeControl, SettingValue } from '../../stage/messages.js'
import { capitalised, decimal, engraved, percent, signed } from '../shared/format.js'
import { harmonyLabel } from '../shared/harmony-names.js'

/** What null means, where it is not Auto: a choice left to the instrument, the room or the MIDI profile. */
const NULL_LABELS: Readonly<Record<string, string>> = {
  key: 'Off', scale: 'Off', chord: 'Off', harmony: 'Off', hornMute: 'Open', morphFollows: 'Off',
  vowelCc: 'Off', breathinessCc: 'Off', roughnessCc: 'Off',
  octave: "Instrument's own", section: 'Same as the lead', morphTo: 'Your voice',
}
const WORDS: Readonly<Record<string, string>> = {
  'lsf': 'LSF', 'mpe': 'MPE', 'gm': 'GM', 'auto': 'Follow my range',
}

function isShare(control: RangeControl): boolean {
  return control.lowest >= -1 && control.highest === 1
}

export function stepOf(control: RangeControl): number {
  return isShare(control) ? 0.01 : 1
}

/** A setting's description, which names other settings by their flags, as the page names them. */
export function hintOf({ description }: Control): string {
  return capitalised(description.replace(/--([a-z-]+)/g, (_, flag: string) => capitalised(flag.replaceAll('-', ' '))))
}

export function valueLabel(control: Control, value: SettingValue): string {
  if (value === null) return NULL_LABELS[control.name] ?? 'Auto'
  if (typeof value === 'number') return numberLabel(control, value)
  const word = String(value)
  if (control.name === 'harmony') return harmonyLabel(word)
  return WORDS[word] ?? engraved(capitalised(word.replace(/(?<=[a-z])-/g, ' ')))
}

function numberLabel(control: Control, value: number): string {
  if (control.kind === 'choice') return control.options.includes(-1) ? signed(value) : decimal(value)
  if (control.kind === 'range' && isShare(control)) return percent(value)
  // A setting's name ends with its unit.
  const unit = /(Db|Hz|Ms)$/.exec(control.name)?.[1].replace('Db', 'dB').replace('Ms', 'ms') ?? ''
  return `${decimal(value, Number.isInteger(value) ? 0 : 1)} ${unit}`.trim()
}
