import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import type { SettingName } from '../../stage/messages.js'
import { Menu } from '../shared/inputs.js'
import type { ModelProps } from './model.js'

/** Gives a setting to a knob or a pedal, and lists those given. */
export function MidiLearn({ model }: ModelProps): JSX.Element {
  const setting = useSignal<SettingName>('morph')
  const controls = model.controls.value
  const controllers = model.state.controllers.value
  const learning = controllers?.learning ?? null
  const learnable = controls.filter(({ kind }) => kind !== 'text').sort((a, b) => a.title.localeCompare(b.title))
  const titleOf = (name: string): string => controls.find((control) => control.name === name)?.title ?? name
  const describe = (): string => {
    if (controllers === null) return 'With a MIDI input, a knob or a pedal can move any setting.'
    if (learning !== null) return `Move the knob or pedal for ${titleOf(learning)}.`
    const mapped = Object.entries(controllers.mapped).map(([name, number]) => `${titleOf(name)}: CC ${number}`)
    return mapped.join(' · ') || 'Choose a setting, press Learn, and move a knob or a pedal.'
  }
  return (
    <>
      <fieldset class="inline" disabled={controllers === null}>
        <Menu aria-label="Setting to control" value={setting.value} options={learnable.map(({ name }) => name)}
          labelOf={titleOf} onChange={(name) => (setting.value = name)} />
        <button aria-pressed={learning !== null}
          onClick={() => void model.attempt('learn', { setting: learning ? null : setting.value })}>Learn</button>
      </fieldset>
      <p id="learn-status" class="hint" role="status">{describe()}</p>
    </>
  )
}
