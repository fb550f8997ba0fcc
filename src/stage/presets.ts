import type { Settings } from '../engine/settings.js'
import { UserError } from '../errors.js'
import { findName } from '../formats/suggest.js'
import type { PresetOrigin } from './messages.js'
import { type Preset, type StageStorage, presetSchema } from './storage.js'

const LONGEST_NAME = 64
/** A preset is a file that may be copied to any system, so its name keeps to what Windows allows. */
const NAME_FAULTS: [RegExp, string][] = [
  [/^\s*$/, 'Type a name.'],
  [new RegExp(`^.{${LONGEST_NAME + 1}}`, 'su'), `Use at most ${LONGEST_NAME} characters.`],
  [/[<>:"/\\|?*\p{Cc}\p{Cs}]/u, 'Leave out < > : " / \\ | ? and *, which a file\'s name cannot hold.'],
  [/^[.\s]|\s$/, 'It cannot start with a dot or a space, or end with a space.'],
  [/\.json$/i, 'Leave out ".json".'],
  [/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i, 'Windows keeps that name for a device.'],
]

/** Mute and bypass are things that a performer does, not parts of a sound. */
export function soundOf(settings: Settings): Partial<Settings> {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => name !== 'mute' && name !== 'bypass'))
}

/** The built-in presets and the user's own, which replace built-in ones of the same name. */
export class PresetLibrary {
  constructor(private readonly storage: StageStorage) {}

  /** Every preset, in order of name. */
  async origins(): Promise<Map<string, PresetOrigin>> {
    const [builtIn, own] = await Promise.all([this.storage.builtInPresets.names(), this.storage.userPresets.names()])
    const originOf = (name: string): PresetOrigin =>
      !own.includes(name) ? 'builtIn' : builtIn.includes(name) ? 'replacesBuiltIn' : 'yours'
    const names = [...builtIn, ...own].sort((a, b) => a.localeCompare(b, 'en'))
    return new Map(names.map((name) => [name, originOf(name)]))
  }

  async load(nameOrPath: string): Promise<Preset> {
    const { storage } = this
    const origins = await this.origins()
    const name = findName(nameOrPath, [...origins.keys()])
    if (name !== undefined) {
      const shelf = origins.get(name) === 'builtIn' ? storage.builtInPresets : storage.userPresets
      return { name, ...(await shelf.read(name)) }
    }
    if (storage.readPresetFile) return storage.readPresetFile(nameOrPath, [...origins.keys()])
    throw new UserError(`There is no preset "${nameOrPath}".`)
  }

  /**
   * Saves the whole sound, with what is off or at its default, so that nothing of the song before shows through it. A
   * preset that is replaced keeps its spelling and its description.
   */
  async save(typed: string, settings: Settings): Promise<Preset> {
    const known = findName(typed, [...(await this.origins()).keys()])
    const fault = known === undefined ? NAME_FAULTS.find(([pattern]) => pattern.test(typed)) : undefined
    if (fault) throw new UserError(`"${typed}" cannot name a preset. ${fault[1]}`)
    const name = known ?? typed
    const replaced = known === undefined ? undefined : await this.load(name).catch(() => undefined)
    const stored = presetSchema.parse({ description: replaced?.description, settings: soundOf(settings) })
    await this.storage.userPresets.write(name, stored)
    return { name, ...stored }
  }

  /** Returns the built-in preset that comes back, if the deleted one replaced it. */
  async delete(name: string): Promise<Preset | undefined> {
    const origin = (await this.origins()).get(name)
    if (origin === undefined) throw new UserError(`There is no preset "${name}".`)
    if (origin === 'builtIn') throw new UserError(`"${name}" is built in, so it cannot be deleted.`)
    await this.storage.userPresets.remove(name)
    return origin === 'replacesBuiltIn' ? this.load(name) : undefined
  }
}
