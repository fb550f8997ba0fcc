// A field for each kind of setting. All are the browser's own inputs, which keyboards and screen readers know.
import { CHORDS, NOTE_NAMES, parseRoot } from '../../music/scale.js'
import { element, setAttribute, setSlider, setText } from '../shared/dom.js'
import { capitalised, engraved } from '../shared/format.js'
import type { Control, RangeControl, SettingValue } from '../../stage/messages.js'
import { Menu } from './menu.js'
import { nullLabel, stepOf, valueLabel } from './wording.js'

export interface Field {
  row: HTMLElement
  /** @param foundValue What an automatic setting has come to. */
  show(value: SettingValue, foundValue?: number): void
}

type Change = (value: SettingValue) => void

export function createField(control: Control, change: Change): Field {
  if (control.name === 'key') return choiceField(control, NOTE_NAMES, change)
  if (control.name === 'chord') return chordField(control, change)
  if (control.kind === 'choice') return choiceField(control, control.options, change)
  return control.kind === 'range' ? rangeField(control, change) : switchField(control, change)
}

/** The first input is the one that the title labels. */
function row({ name, title, description }: Control, input: HTMLElement, ...more: HTMLElement[]): HTMLElement {
  input.id = `setting-${name}`
  input.title = capitalised(description)
  return element(
    'div',
    { class: 'field' },
    element('label', { for: input.id }, title),
    element('div', {}, input, ...more),
  )
}

function switchField(control: Control, change: Change): Field {
  const input = element('input', { type: 'checkbox', role: 'switch' })
  input.addEventListener('change', () => change(input.checked))
  return { row: row(control, input), show: (value) => (input.checked = value === true) }
}

function choiceField(control: Control, options: readonly SettingValue[], change: Change): Field {
  const menu = new Menu(element('select'), (value: SettingValue) => valueLabel(control, value), change)
  menu.offer(control.nullable ? [null, ...options] : options)
  return { row: row(control, menu.select), show: (value) => menu.show(value) }
}

/** Two menus, since nobody types on stage. */
function chordField(control: Control, change: Change): Field {
  let root: string | null = null
  let quality = ''
  const send = (): void => change(root === null ? null : root + quality)
  const roots = new Menu(
    element('select'),
    (value: string | null) => valueLabel(control, value),
    (value) => {
      root = value
      send()
    },
  ).offer([null, ...NOTE_NAMES])
  const qualities = new Menu(
    element('select', { 'aria-label': 'Chord quality' }),
    (value: string) => engraved(value) || 'maj',
    (value) => {
      quality = value
      send()
    },
  ).offer([...CHORDS.keys()].filter((symbol) => symbol !== 'maj' && symbol !== 'min'))
  return {
    row: row(control, roots.select, qualities.select),
    show(value) {
      const chord = typeof value === 'string' ? parseRoot(value) : undefined
      root = chord ? NOTE_NAMES[chord.pitchClass] : null
      quality = chord?.rest ?? quality
      roots.show(root)
      qualities.show(quality)
      qualities.select.disabled = root === null
    },
  }
}

function rangeField(control: RangeControl, change: Change): Field {
  const slider = element('input', { type: 'range', min: control.lowest, max: control.highest, step: stepOf(control) })
  const readout = element('span', { 'class': 'readout', 'aria-hidden': 'true' })
  const nullName = nullLabel(control.name)
  const nullButton = element(
    'button',
    { 'aria-label': `${control.title}: ${nullName}`, 'hidden': !control.nullable },
    nullName,
  )
  let isNull = false
  setSlider(slider, (control.lowest + control.highest) / 2)
  slider.addEventListener('input', () => change(slider.valueAsNumber))
  nullButton.addEventListener('click', () => change(isNull ? slider.valueAsNumber : null))
  return {
    row: row(control, slider, readout, nullButton),
    show(value, foundValue) {
      isNull = value === null
      const level = value ?? foundValue
      const label = level === undefined ? '' : valueLabel(control, level)
      if (level !== undefined) setSlider(slider, Number(level))
      setText(readout, label)
      // A found value wanders, and a screen reader would speak each step.
      setAttribute(slider, 'aria-valuetext', isNull ? nullName : label)
      setAttribute(nullButton, 'aria-pressed', isNull)
      slider.classList.toggle('idle', isNull)
    },
  }
}
