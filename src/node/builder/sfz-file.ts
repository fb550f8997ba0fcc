import { existsSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { groupBy } from '../../builder/labels.js'
import { type Source, fileKey } from '../../builder/recipe.js'
import { regionsOf } from '../../builder/sources/recording.js'
import { parseSfz } from '../../builder/sources/sfz-parser.js'
import { chooseArticulation, samplePaths, whyUnplayed, zoneOf } from '../../builder/sources/sfz.js'
import { UserError } from '../../errors.js'
import { decodeText } from '../../formats/json.js'
import { findName } from '../../formats/suggest.js'
import { fileError } from '../files/file-error.js'
import { type Listing, entriesOf, textOf } from './listing.js'

/** A file by its path as text, and as the bytes that open it. */
interface Found {
  text: string
  path: Buffer
}

/** The recordings that an SFZ plays when a key goes down, in one of its articulations. */
export function listSfz(sfzPath: string, source: Omit<Source, 'path'> = {}): Listing {
  const folder = dirname(sfzPath)
  const written = (name: string): string => resolve(folder, name.replaceAll('\\', '/'))
  const { recordings, leftOut }: Listing = { recordings: [], leftOut: [] }
  const include = (name: string): string | undefined => {
    const found = findFile([name.replace(/^[\\/]+/, ''), name].map(written))
    const isNews = !found && !leftOut.some(({ file }) => file === name)
    if (isNews) leftOut.push({ file: name, reason: 'the SFZ includes it, but it does not exist' })
    return found && readText(found)
  }
  const text = readText({ text: sfzPath, path: Buffer.from(sfzPath) })
  const regions = parseSfz(text, sfzPath, include).filter((opcodes) => opcodes.has('sample'))
  if (regions.length === 0) {
    throw new UserError(`${sfzPath} has no <region> with a sample. Check that it is an SFZ, or build from its folder.`)
  }
  const playable = regions.filter((opcodes) => !whyUnplayed(opcodes))
  const { whyOther, remark } = chooseArticulation(playable, sfzPath, source.articulation)
  const uses = regions.map((opcodes) => {
    const paths = samplePaths(opcodes).map(written)
    const found = findFile(paths)
    const sample = opcodes.get('sample')!
    const file = sample.startsWith('*') ? sample : relative(folder, found?.text ?? paths[0]).replaceAll(sep, '/')
    return { opcodes, file, found, reason: whyUnplayed(opcodes) ?? whyOther(opcodes) }
  })
  // What a recipe says wins: unless it chooses an articulation, it keeps every sample that it names.
  const entries = source.articulation ? [] : (source.notes ?? [])
  const named = new Set(entries.filter(({ skip }) => !skip).map(({ file }) => fileKey(file)))
  for (const own of groupBy(uses, ({ file }) => file)) {
    const played = own.filter(({ reason }) => !reason)
    const [{ file, found, reason }] = [...played, ...own]
    const taken = reason && named.has(fileKey(file)) ? own : played
    if (found && taken.length > 0) {
      recordings.push({ file, path: found.path, regions: regionsOf(taken.map(({ opcodes }) => zoneOf(opcodes))) })
    } else {
      leftOut.push({ file, reason: reason ?? 'the SFZ names it, but it does not exist', isOnPurpose: !!reason })
    }
  }
  return { recordings, leftOut, warnings: remark ? [remark] : [] }
}

function readText({ text: name, path }: Found): string {
  try {
    const bytes = readFileSync(path)
    const text = decodeText(bytes)
    return text.includes('\ufffd') ? textOf(bytes) : text
  } catch (error) {
    throw fileError('read', name, error)
  }
}

/** The first of these that is a file. */
function findFile(paths: string[]): Found | undefined {
  for (const path of paths) {
    const found = findInAnyCase(path)
    if (found && statSync(found.path, { throwIfNoEntry: false })?.isFile()) return found
  }
  return undefined
}

/** Most maps are written where case does not matter. */
function findInAnyCase(text: string): Found | undefined {
  if (existsSync(text)) return { text, path: Buffer.from(text) }
  const parent = dirname(text) === text ? undefined : findInAnyCase(dirname(text))
  if (!parent || !statSync(parent.path, { throwIfNoEntry: false })?.isDirectory()) return undefined
  const entries = entriesOf(parent.path)
  const meant = findName(basename(text), entries.map(({ name }) => name))
  const entry = entries.find(({ name }) => name === meant)
  return entry && { text: join(parent.text, entry.name), path: entry.path }
}
