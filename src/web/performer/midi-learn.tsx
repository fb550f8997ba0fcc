import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import type { CommandBody } from '../../stage/protocol.js'
import { PEDAL_ACTIONS } from '../../stage/remote/controller-map.js'
import { Menu } from '../shared/inputs.js'
import type { ModelProps } from './model.js'

type Target = NonNullable<CommandBody<'learn'>['setting']>

/** Gives a setting or an action to a knob or a pedal, and lists those given. */
export function MidiLearn({ model }: ModelProps): JSX.Element {
  const setting = useSignal<Target>('morph')
  const controls = model.controls.value
  const controllers = model.state.controllers.value
  const learning = controllers?.learning ?? null
  const settings = controls.filter(({ kind }) => kind !== 'text').sort((a, b) => a.title.localeCompare(b.title))
  const titles = new Map<string, string>(Object.entries(PEDAL_ACTIONS))
  for (const { name, title } of settings) titles.set(name, title)
  const titleOf = (name: string): string => titles.get(name) ?? name
  const describe = (): string => {
    if (controllers === null) return 'With a MIDI input, a knob or a pedal can move any setting.'
    if (learning !== null) return `Move the knob or pedal for ${titleOf(learning)}.`
    const mapped = Object.entries(controllers.mapped).map(([name, number]) => `${titleOf(name)}: CC ${number}`)
    return mapped.join(' · ') || 'Choose a setting, press Learn, and move a knob or a pedal.'
  }
  return (
    <>
      <fieldset class="inline" disabled={controllers === null}>
        <Menu aria-label="Setting to control" value={setting.value} options={[...titles.keys()] as Target[]}
          labelOf={titleOf} onChange={(name) => (setting.value = name)} />
        <button aria-pressed={learning !== null}
          onClick={() => void model.attempt('learn', { setting: learning ? null : setting.value })}>Learn</button>
      </fieldset>
      <p id="learn-status" class="hint" role="status">{describe()}</p>
    </>
  )
}
