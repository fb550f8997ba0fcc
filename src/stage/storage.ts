// What a stage keeps between shows, and the shape that it is kept in.
import * as z from 'zod'
import { type Kit, kitSchema } from '../drums/kit.js'
import { settingsChangeSchema } from '../engine/settings.js'
import { FORMAT_VERSION, parseVersioned } from '../formats/json.js'
import { type ControllerNumbers, controllersSchema } from './remote/controller-map.js'

export const presetSchema = z.strictObject({
  description: z.string().max(500).default(''),
  /** Only those that the preset sets. */
  settings: settingsChangeSchema,
})
export type StoredPreset = z.infer<typeof presetSchema>

export interface Preset extends StoredPreset {
  name: string
}

export interface PresetShelf {
  names(): Promise<string[]>
  read(name: string): Promise<StoredPreset>
}

export interface StageStorage {
  builtInPresets: PresetShelf
  userPresets: PresetShelf & {
    write(name: string, preset: StoredPreset): Promise<void>
    remove(name: string): Promise<void>
  }
  /** Reads a preset by its path, on a host that has files. Throws, with advice, if `path` is only a mistaken name. */
  readPresetFile?(path: string, names: string[]): Promise<Preset>
  /** Undefined until a map has been saved. */
  readControllers(): Promise<ControllerNumbers | undefined>
  writeControllers(controllers: ControllerNumbers): Promise<void>
  /** The kit that was last written, on a host that keeps only that one. */
  readKit?(): Promise<Kit | undefined>
  /** Keeps a kit, and gives its path if it has one. Undefined is for a host that has `readKit`, which then has none. */
  writeKit(kit: Kit | undefined): Promise<string | undefined>
}

export interface KeyValueStore {
  get(key: string): Promise<unknown>
  set(key: string, value: unknown): Promise<void>
  del(key: string): Promise<void>
  keys(): Promise<unknown[]>
}

const PRESET_PREFIX = 'presets/'
const CONTROLLERS_KEY = 'controllers'
const KIT_KEY = 'kit'

/**
 * Storage for a host with no files. Each value is what the file would hold.
 * @param builtInPresets Each preset's parsed JSON, by name.
 */
export function keyValueStorage(store: KeyValueStore, builtInPresets: Record<string, unknown>): StageStorage {
  const write = (key: string, value: object): Promise<void> =>
    store.set(key, { formatVersion: FORMAT_VERSION, ...value })
  const presetIn = async (value: unknown, name: string): Promise<StoredPreset> =>
    parseVersioned(await value, presetSchema, `The preset "${name}"`)
  return {
    builtInPresets: {
      names: () => Promise.resolve(Object.keys(builtInPresets)),
      read: (name) => presetIn(builtInPresets[name], name),
    },
    userPresets: {
      names: async () =>
        (await store.keys())
          .map(String)
          .filter((key) => key.startsWith(PRESET_PREFIX))
          .map((key) => key.slice(PRESET_PREFIX.length)),
      read: (name) => presetIn(store.get(PRESET_PREFIX + name), name),
      write: (name, preset) => write(PRESET_PREFIX + name, preset),
      remove: (name) => store.del(PRESET_PREFIX + name),
    },
    async readControllers() {
      const stored = await store.get(CONTROLLERS_KEY)
      return stored ? parseVersioned(stored, controllersSchema, 'The controller map').controllers : undefined
    },
    writeControllers: (controllers) => write(CONTROLLERS_KEY, { controllers }),
    async readKit() {
      const stored = await store.get(KIT_KEY)
      return stored ? parseVersioned(stored, kitSchema, 'The stored kit') : undefined
    },
    writeKit: (kit) => (kit ? write(KIT_KEY, kit) : store.del(KIT_KEY)).then(() => undefined),
  }
}
