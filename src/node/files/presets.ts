// Saved settings. The user's own presets hide built-in ones of the same name.
import { existsSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import * as z from 'zod'
import { DEFAULT_SETTINGS, type Settings, settingsChangeSchema } from '../../engine/settings.js'
import { UserError, messageOf } from '../../errors.js'
import { userFolder } from './home.js'
import { pathFrom, readVersionedJson, writeJson } from './json-file.js'
import { packagePath } from './package-path.js'
import { closest, findName } from '../../formats/suggest.js'
import { isPlainName, namedFiles } from './user-files.js'

const presetSchema = z.strictObject({ description: z.string().max(500).default(''), settings: settingsChangeSchema })

export interface Preset {
  name: string
  description: string
  /** Only those that the preset sets. */
  settings: Partial<Settings>
}

export interface ListedPreset extends Preset {
  path: string
  isBuiltIn: boolean
  /** Why the file does not load. It then has no settings. */
  problem?: string
}

function presetPaths(): Map<string, string> {
  const files = [packagePath('presets'), userFolder('presets')].flatMap((folder) => namedFiles(folder, '.json'))
  return new Map(files.map(({ name, path }) => [name, path]))
}

async function readPreset(path: string): Promise<Preset> {
  const { description, settings } = await readVersionedJson(path, presetSchema, 'preset')
  // A database named by a relative path lies beside the preset, wherever the two are copied and the command is run.
  if (settings.instrument !== undefined && isPath(settings.instrument) && !isAbsolute(settings.instrument)) {
    settings.instrument = pathFrom(path, settings.instrument)
  }
  return { name: basename(path).replace(/\.json$/i, ''), description, settings }
}

function isPath(instrument: string): boolean {
  return /[\\/]|\.db$/i.test(instrument)
}

/** In order of name. One broken file does not hide the others. */
export async function listPresets(): Promise<ListedPreset[]> {
  const named = [...presetPaths()].sort(([a], [b]) => a.localeCompare(b, 'en'))
  return Promise.all(
    named.map(async ([name, path]) => {
      const preset = await readPreset(path).catch((error) => ({
        name,
        description: '',
        settings: {},
        problem: messageOf(error),
      }))
      return { ...preset, path, isBuiltIn: dirname(path) === packagePath('presets') }
    }),
  )
}

export async function loadPreset(nameOrPath: string): Promise<Preset> {
  const paths = presetPaths()
  const path = paths.get(findName(nameOrPath, [...paths.keys()]) ?? nameOrPath)
  if (path !== undefined) return readPreset(path)
  if (/[\\/.]/.test(nameOrPath) || existsSync(nameOrPath)) return readPreset(nameOrPath)
  const meant = closest(nameOrPath, [...paths.keys()])
  const advice = meant ? `Did you mean "${meant}"?` : 'Run "scatsynth presets" to list them.'
  throw new UserError(`There is no preset "${nameOrPath}". ${advice}`)
}

/**
 * Saves the settings that differ from the defaults among the user's presets, and returns the file's path. Unless a
 * description is given, a preset that is replaced keeps its own.
 */
export async function savePreset(name: string, settings: Partial<Settings>, description?: string): Promise<string> {
  if (!isPlainName(name)) {
    throw new UserError(`"${name}" cannot name a preset. Use up to 64 letters, digits, spaces and hyphens.`)
  }
  // Mute and bypass are things that a performer does, not parts of a sound.
  const kept = Object.entries(settings).filter(
    ([key, value]) =>
      key === 'instrument' || (key !== 'mute' && key !== 'bypass' && value !== DEFAULT_SETTINGS[key as keyof Settings]),
  )
  const saved = Object.fromEntries(kept) as Partial<Settings>
  if (saved.instrument !== undefined && isPath(saved.instrument)) saved.instrument = resolve(saved.instrument)
  const path = join(userFolder('presets'), `${name}.json`)
  const replaced = await readPreset(path).catch(() => undefined)
  await writeJson(path, presetSchema.parse({ description: description ?? replaced?.description, settings: saved }))
  return path
}
