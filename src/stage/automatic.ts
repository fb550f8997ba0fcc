import type { Settings } from '../engine/settings.js'
import type { SettingName, StageState } from './messages.js'
import type { Patch } from './patch-sender.js'

/** What each numeric setting that is on Auto has come to: mostly the instrument's own value of the same name. */
export function automaticValues(
  settings: Settings,
  { lineup, setup }: Patch,
  found: Partial<Record<SettingName, number>>,
): StageState['automatic'] {
  const inForce: Record<string, unknown> = {
    ...lineup.lead.drive,
    bendRangeSemitones: setup.midi.bendRangeSemitones,
    ...found,
  }
  return Object.fromEntries(
    Object.entries(settings)
      .filter(([name, value]) => (value === null || value === 'auto') && typeof inForce[name] === 'number')
      .map(([name]) => [name, inForce[name]]),
  )
}
