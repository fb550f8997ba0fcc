// The browser app as static files: the page that the build bundled, with this computer's instruments and presets.
import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { DEFAULT_SETTINGS } from '../../engine/settings.js'
import { UserError, messageOf } from '../../errors.js'
import { CATALOGUE_FILE, type Catalogue, SERVICE_WORKER_FILE } from '../../formats/catalogue.js'
import { encodeInstrument } from '../../formats/instrument.js'
import { FORMAT_VERSION } from '../../formats/json.js'
import { findName } from '../../formats/suggest.js'
import { EXTENSION, listInstruments } from '../database/load.js'
import { readDatabase } from '../database/read.js'
import { DRUM_SOUNDS_PATH } from '../files/drum-sounds.js'
import { packagePath } from '../files/package-path.js'
import { fileStorage } from '../files/presets.js'
import { namedFiles } from '../files/user-files.js'
import { type PageFiles, readPage } from '../server/page-files.js'

/** Notation is most of the app's code, and few visits need it. Instruments and drums wait until they are played. */
const FETCHED_ON_DEMAND = /^(instrument|drums|notation|opensheetmusicdisplay)/

type NamedFile = ReturnType<typeof namedFiles>[number]
type ListedInstrument = Catalogue['instruments'][number]

export interface SiteOptions {
  /** Whether to leave out the user's own instruments and presets. */
  isBuiltInOnly: boolean
  /** Told of each instrument or preset that is left out because it does not load. */
  onWarning: (message: string) => void
}

export interface Site {
  files: PageFiles
  catalogue: Catalogue
}

function hashOf(parts: Iterable<Uint8Array>): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(part)
  return hash.digest('hex').slice(0, 8).toUpperCase()
}

/** The name does not end in .gz, which some hosts would unpack on the way, and it changes with the content. */
async function addInstrument({ name, path }: NamedFile, files: PageFiles): Promise<ListedInstrument> {
  const { flat, credits } = await readDatabase(path, (database) => ({
    flat: encodeInstrument({ ...database.instrument(), name }),
    credits: database.header.credits,
  }))
  const file = `instrument-${hashOf([flat])}.bin`
  files.set(file, await promisify(gzip)(flat))
  return { name, file, credits }
}

async function addDrums(files: PageFiles): Promise<string> {
  const flat = await readFile(DRUM_SOUNDS_PATH)
  const file = `drums-${hashOf([flat])}.bin`
  files.set(file, await promisify(gzip)(flat))
  return file
}

async function addInstruments(files: PageFiles, options: SiteOptions): Promise<ListedInstrument[]> {
  const entries = options.isBuiltInOnly ? namedFiles(packagePath('sample-db'), EXTENSION) : listInstruments()
  const added = await Promise.allSettled(entries.map((entry) => addInstrument(entry, files)))
  for (const result of added) if (result.status === 'rejected') options.onWarning(messageOf(result.reason))
  return added.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []))
}

async function presetsFor(instruments: string[], options: SiteOptions): Promise<Catalogue['presets']> {
  const { builtInPresets, userPresets } = fileStorage
  const presets = new Map<string, object>()
  for (const shelf of options.isBuiltInOnly ? [builtInPresets] : [builtInPresets, userPresets]) {
    for (const name of await shelf.names()) {
      try {
        const preset = await shelf.read(name)
        const { instrument = DEFAULT_SETTINGS.instrument } = preset.settings
        if (findName(instrument, instruments) === undefined) throw new UserError(`install ${instrument} first`)
        presets.set(name, { formatVersion: FORMAT_VERSION, ...preset })
      } catch (error) {
        options.onWarning(`the preset "${name}" is left out: ${messageOf(error)}`)
      }
    }
  }
  return Object.fromEntries(presets)
}

/** A browser installs a service worker again only when its bytes change, so they hold a hash of all the rest. */
function serviceWorkerFor(files: PageFiles, code: Uint8Array): Uint8Array {
  const names = [...files.keys()]
  const firstNames = names.filter((name) => !FETCHED_ON_DEMAND.test(name))
  const site = { names, firstNames, hash: hashOf(files.values()) }
  return Buffer.concat([Buffer.from(`const SITE = ${JSON.stringify(site)};\n`), code])
}

export async function makeSite(options: SiteOptions): Promise<Site> {
  const files = await readPage('app')
  const serviceWorker = files.get(SERVICE_WORKER_FILE) as Uint8Array
  files.delete(SERVICE_WORKER_FILE)
  const instruments = await addInstruments(files, options)
  const drums = await addDrums(files)
  const presets = await presetsFor(instruments.map(({ name }) => name), options)
  const sorted = new Map([...files].sort(([a], [b]) => a.localeCompare(b, 'en')))
  const listed = [...sorted].map(([name, bytes]) => ({ name, byteCount: bytes.length }))
  const catalogue: Catalogue = { formatVersion: 1, instruments, drums, presets, files: listed }
  sorted.set(CATALOGUE_FILE, Buffer.from(JSON.stringify(catalogue)))
  sorted.set(SERVICE_WORKER_FILE, serviceWorkerFor(sorted, serviceWorker))
  return { files: sorted, catalogue }
}
