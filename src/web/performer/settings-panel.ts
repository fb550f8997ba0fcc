import type { Settings } from '../../engine/settings.js'
import { byId, setAttribute } from '../shared/dom.js'
import type { Control, SettingName } from '../../stage/messages.js'
import { type Field, createField } from './fields.js'
import type { SettingsLink } from './settings-link.js'

/** What a singer reaches for during a set, by the id of its panel. Every other setting goes under "More". */
const PANELS: Readonly<Record<string, readonly SettingName[]>> = {
  'note-fields': ['octave', 'key', 'scale', 'chord'],
  'tone-fields': ['morph', 'morphMethod', 'unvoiced', 'frets'],
  'mix-fields': ['volumeDb', 'room', 'dry', 'midiProfile'],
  'voice-fields': ['gateDb', 'sensitivity', 'tuningHz'],
}
/** These have large buttons of their own, with the same ids. */
const BUTTONS = ['mute', 'bypass'] as const

/** A field or a button for every setting. */
export class SettingsPanel {
  private readonly fields = new Map<SettingName, Field>()

  constructor(controls: readonly Control[], link: SettingsLink) {
    for (const control of controls) {
      if (BUTTONS.some((name) => name === control.name)) continue
      const field = createField(control, (value) => link.change(control.name, value))
      this.fields.set(control.name, field)
      byId('more-fields').append(field.row)
    }
    for (const [id, names] of Object.entries(PANELS)) {
      byId(id).append(...names.flatMap((name) => this.fields.get(name)?.row ?? []))
    }
    for (const name of BUTTONS) {
      const button = byId(name)
      button.addEventListener('click', () => link.change(name, button.getAttribute('aria-pressed') !== 'true'))
    }
  }

  show(settings: Settings, gateDb?: number): void {
    for (const [name, field] of this.fields)
      field.show(settings[name], name === 'gateDb' ? gateDb && Math.round(gateDb) : undefined)
    for (const name of BUTTONS) setAttribute(byId(name), 'aria-pressed', settings[name])
  }
}
