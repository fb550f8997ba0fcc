import type { Command } from 'commander'
import { DEFAULT_SETTINGS, type Settings, settingsSchema, soundSettings } from '../engine/settings.js'
import { addSettingFlags, settingsFromFlags } from './setting-flags.js'

export function addPresetOption(command: Command): Command {
  return command.option('--preset <name>', 'saved settings, by name or file; flags override them')
}

/** `--preset`, and a flag for each setting that shapes the sound. */
export function addSoundOptions(command: Command): Command {
  return addSettingFlags(addPresetOption(command), soundSettings.shape)
}

/** The preset, then whichever settings the command has flags for. */
export async function givenSettings(command: Command): Promise<Partial<Settings>> {
  const name = command.getOptionValue('preset') as string | undefined
  const preset = name === undefined ? undefined : await (await import('../node/files/presets.js')).loadPreset(name)
  return { ...preset?.settings, ...settingsFromFlags(command, settingsSchema.shape) }
}

export async function resolveSettings(command: Command): Promise<Settings> {
  return { ...DEFAULT_SETTINGS, ...(await givenSettings(command)) }
}
