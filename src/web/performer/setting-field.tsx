// A field for each kind of setting. Text settings get menus, since nobody types on stage.
import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { CHORD_QUALITIES } from '../../music/chord.js'
import { NOTE_NAMES, parseRoot } from '../../music/scale.js'
import { MOST_SECTION_VOICES, itemsOf, listOf } from '../../player/harmony.js'
import type { Control, RangeControl, SettingValue } from '../../stage/messages.js'
import { engraved, instrumentLabel } from '../shared/format.js'
import { USUAL_HARMONIES } from '../shared/harmony-names.js'
import { Field, Menu, Slider, Switch } from '../shared/inputs.js'
import type { ModelProps } from './model.js'
import { hintOf, stepOf, valueLabel } from './wording.js'

const TEXT_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  key: NOTE_NAMES,
  harmony: USUAL_HARMONIES,
}

interface InputProps<Kind extends Control = Control> extends ModelProps {
  control: Kind
  input: { id: string; title: string; value: SettingValue; onChange: (value: SettingValue) => void }
}

function ChoiceInput({ control, input }: InputProps): JSX.Element {
  const options = control.kind === 'choice' ? control.options : (TEXT_OPTIONS[control.name] ?? [])
  const labelOf = (value: SettingValue): string => valueLabel(control, value)
  return <Menu {...input} options={control.nullable ? [null, ...options] : options} labelOf={labelOf} />
}

function InstrumentInput({ model, control, input }: InputProps): JSX.Element {
  const labelOf = (name: SettingValue): string => (name ? instrumentLabel(String(name)) : valueLabel(control, null))
  return <Menu {...input} options={[null, ...model.menus.value.instruments]} labelOf={labelOf} />
}

/** A menu for each player, and one more to add another. */
function SectionInput({ model, control, input }: InputProps): JSX.Element {
  const names = itemsOf(input.value as string | null)
  const seat = (place: number, name: SettingValue): void =>
    input.onChange(listOf(names.toSpliced(place, 1, ...(name === null ? [] : [String(name)]))) || null)
  const first = { ...input, value: names[0] ?? null, onChange: (name: SettingValue) => seat(0, name) }
  return (
    <div class="seats">
      <InstrumentInput model={model} control={control} input={first} />
      {names.slice(0, MOST_SECTION_VOICES - 1).map((_, index) => (
        <Menu aria-label={`Section, voice ${index + 2}`} class={names[index + 1] ? '' : 'add'}
          value={names.at(index + 1) ?? null} options={[null, ...model.menus.value.instruments]}
          labelOf={(name) => (name ? instrumentLabel(name) : names[index + 1] ? 'None' : '+')}
          onChange={(name) => seat(index + 1, name)} />
      ))}
    </div>
  )
}

function ChordInput({ control, input }: InputProps): JSX.Element {
  const chord = typeof input.value === 'string' ? parseRoot(input.value) : undefined
  const root = chord ? NOTE_NAMES[chord.pitchClass] : null
  const quality = chord?.rest ?? ''
  return (
    <>
      <Menu {...input} value={root} options={[null, ...NOTE_NAMES]} labelOf={(name) => valueLabel(control, name)}
        onChange={(name) => input.onChange(name && name + quality)} />
      <Menu aria-label="Chord quality" disabled={root === null} value={quality} options={CHORD_QUALITIES}
        labelOf={(symbol) => engraved(symbol) || 'maj'} onChange={(symbol) => input.onChange(root + symbol)} />
    </>
  )
}

/** On Auto the slider stands where the setting has come to, and has no thumb while that is not known. */
function RangeInput({ model, control, input }: InputProps<RangeControl>): JSX.Element {
  const step = stepOf(control)
  const found = useComputed(() => {
    const level = model.state.automatic.value[control.name]
    return level === undefined ? undefined : step * Math.round(level / step)
  }).value
  const isAuto = input.value === null
  const level = isAuto ? found : Number(input.value)
  const position = level ?? control.lowest
  return (
    <>
      {/* A found value wanders, and a screen reader would speak each step. */}
      <Slider {...input} value={position} min={control.lowest} max={control.highest} step={step}
        text={level === undefined ? '' : valueLabel(control, level)} {...(isAuto && { 'aria-valuetext': 'Auto' })}
        class={!isAuto ? '' : level === undefined ? 'auto unknown' : 'auto'} />
      {control.nullable && (
        <button class="chip auto-chip" aria-label={`${control.title}: Auto`} aria-pressed={isAuto}
          onClick={() => input.onChange(isAuto ? position : null)}>Auto</button>
      )}
    </>
  )
}

const SPECIAL_INPUTS: Readonly<Record<string, (props: InputProps) => JSX.Element>> = {
  chord: ChordInput,
  section: SectionInput,
  morphTo: InstrumentInput,
}

export function SettingField({ model, control }: ModelProps & { control: Control }): JSX.Element {
  const value = useComputed(() => model.settings.value[control.name]).value
  const onChange = (next: SettingValue): void => model.change({ [control.name]: next })
  const inputWith = (id: string): JSX.Element => {
    const input = { id, title: hintOf(control), value, onChange }
    if (control.kind === 'switch') return <Switch {...input} value={value === true} />
    if (control.kind === 'range') return <RangeInput model={model} control={control} input={input} />
    const Input = SPECIAL_INPUTS[control.name] ?? ChoiceInput
    return <Input model={model} control={control} input={input} />
  }
  return <Field label={control.title}>{inputWith}</Field>
}
