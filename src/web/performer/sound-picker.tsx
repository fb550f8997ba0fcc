import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { instrumentLabel } from '../shared/format.js'
import { Menu } from '../shared/inputs.js'
import type { ModelProps } from './model.js'
import { PresetDialog } from './preset-dialog.js'

/** The instrument and preset menus. */
export function SoundPicker({ model }: ModelProps): JSX.Element {
  const isSaving = useSignal(false)
  const isLoading = useSignal(false)
  const { instruments, presets } = model.menus.value
  const preset = model.state.preset.value
  const isChanged = preset !== null && model.state.presetChanged.value
  const load = (command: 'instrument' | 'load-preset', name: string | null): void => {
    if (name === null) return
    isLoading.value = true
    void model.attempt(command, { name }).then(() => (isLoading.value = false))
  }
  return (
    <div class="sound-picker">
      <label class="picker instrument">
        <span aria-hidden="true">Instrument{isLoading.value && <em> loading…</em>}</span>
        <Menu aria-label="Instrument" value={model.state.instrument.value} options={instruments}
          labelOf={instrumentLabel} onChange={(name) => load('instrument', name)} />
      </label>
      <label class="picker">
        <span aria-hidden="true">Preset{isChanged && <em> changed</em>}</span>
        <Menu aria-label="Preset" value={preset} options={presets} labelOf={(name) => name ?? 'None'}
          onChange={(name) => load('load-preset', name)} />
      </label>
      <div class="preset-buttons">
        <button aria-label="Save or delete a preset" aria-haspopup="dialog" onClick={() => (isSaving.value = true)}>
          Save…
        </button>
        <button aria-label="Revert to the preset" disabled={!isChanged} onClick={() => load('load-preset', preset)}>
          Revert
        </button>
      </div>
      {isSaving.value && <PresetDialog model={model} onClose={() => (isSaving.value = false)} />}
    </div>
  )
}
