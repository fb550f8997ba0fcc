// A stage's storage as files in the user's folder: presets, and the controller map.
import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import type { Settings } from '../../engine/settings.js'
import { UserError, messageOf } from '../../errors.js'
import { closest } from '../../formats/suggest.js'
import { itemsOf, listOf } from '../../player/harmony.js'
import { PresetLibrary } from '../../stage/presets.js'
import { controllersSchema } from '../../stage/remote/controller-map.js'
import { type Preset, type StageStorage, type StoredPreset, presetSchema } from '../../stage/storage.js'
import { fileError } from './file-error.js'
import { userFolder } from './home.js'
import { pathFrom, readVersionedJson, writeJson } from './json-file.js'
import { packagePath } from './package-path.js'
import { isJsonPath, namedFiles } from './user-files.js'

export interface ListedPreset extends Preset {
  isBuiltIn: boolean
  /** Why the file does not load. It then has no settings. */
  problem?: string
}

/** The settings, with each database that they name by a relative path named by `locate` instead. */
function withDatabasesAt(settings: Partial<Settings>, locate: (path: string) => string): Partial<Settings> {
  const located = (name: string): string => (/[\\/]|\.db$/i.test(name) && !isAbsolute(name) ? locate(name) : name)
  const { instrument, morphTo, section } = settings
  const members = itemsOf(section ?? null)
  return {
    ...settings,
    ...(instrument && { instrument: located(instrument) }),
    ...(morphTo && { morphTo: located(morphTo) }),
    ...(members.some((name) => located(name) !== name) && { section: listOf(members.map(located)) }),
  }
}

/** A database named by a relative path lies beside the preset, wherever the two are copied and the command is run. */
async function readPreset(path: string): Promise<StoredPreset> {
  const { description, settings } = await readVersionedJson(path, presetSchema, 'preset')
  return { description, settings: withDatabasesAt(settings, (database) => pathFrom(path, database)) }
}

function presetFolder(folder: () => string): StageStorage['userPresets'] {
  const pathOf = (name: string): string =>
    namedFiles(folder(), '.json').find((file) => file.name === name)?.path ?? join(folder(), `${name}.json`)
  return {
    names: () => Promise.resolve(namedFiles(folder(), '.json').map(({ name }) => name)),
    read: (name) => readPreset(pathOf(name)),
    write: (name, { description, settings }) =>
      writeJson(pathOf(name), { description, settings: withDatabasesAt(settings, resolve) }),
    remove: (name) =>
      rm(pathOf(name)).catch((error: unknown) => {
        throw fileError('write', pathOf(name), error)
      }),
  }
}

const controllersPath = (): string => join(dirname(userFolder('profiles')), 'controllers.json')

export const fileStorage: StageStorage = {
  builtInPresets: presetFolder(() => packagePath('presets')),
  userPresets: presetFolder(() => userFolder('presets')),
  async readPresetFile(path, names) {
    if (isJsonPath(path) || existsSync(path)) {
      return { name: basename(path).replace(/\.json$/i, ''), ...(await readPreset(path)) }
    }
    const meant = closest(path, names)
    const advice = meant ? `Did you mean "${meant}"?` : 'Run "scatsynth presets" to list them.'
    throw new UserError(`There is no preset "${path}". ${advice}`)
  },
  async readControllers() {
    const path = controllersPath()
    if (!existsSync(path)) return undefined
    return (await readVersionedJson(path, controllersSchema, 'controller map')).controllers
  },
  writeControllers: (controllers) => writeJson(controllersPath(), { controllers }),
  writeKit: async (kit) => kit && (await import('./kits.js')).addKit(kit),
}

const library = new PresetLibrary(fileStorage)

export function loadPreset(nameOrPath: string): Promise<Preset> {
  return library.load(nameOrPath)
}

/** In order of name. One broken file does not hide the others. */
export async function listPresets(): Promise<ListedPreset[]> {
  return Promise.all(
    [...(await library.origins())].map(async ([name, origin]) => {
      const broken = (error: unknown): Omit<ListedPreset, 'isBuiltIn'> => ({
        name,
        description: '',
        settings: {},
        problem: messageOf(error),
      })
      return { ...(await library.load(name).catch(broken)), isBuiltIn: origin === 'builtIn' }
    }),
  )
}
