import { existsSync, readFileSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { type Source, fileKey } from '../../builder/recipe.js'
import { type Zone, regionsOf } from '../../builder/sources/recording.js'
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
  const reasons = new Map<string, string>()
  const include = (name: string): string | undefined => {
    const found = findFile([name.replace(/^[\\/]+/, ''), name].map(written))
    if (!found) reasons.set(name, 'the SFZ includes it, but it does not exist')
    return found && readText(found)
  }
  const text = readText({ text: sfzPath, path: Buffer.from(sfzPath) })
  const regions = parseSfz(text, sfzPath, include).filter((opcodes) => opcodes.has('sample'))
  if (regions.length === 0) {
    throw new UserError(`${sfzPath} has no <region> with a sample. Check that it is an SFZ, or build from its folder.`)
  }
  const playable = regions.filter((opcodes) => !whyUnplayed(opcodes))
  const { whyOther, remark } = chooseArticulation(playable, sfzPath, source.articulation)
  // A recipe that names no articulation may have been written when all were taken, and keeps the samples that it names.
  const kept = new Set(source.articulation ? [] : source.notes?.flatMap(({ file, skip }) => (skip ? [] : fileKey(file))))

  const samples = new Map<string, { path: Buffer; zones: Zone[] }>()
  for (const opcodes of regions) {
    const paths = samplePaths(opcodes).map(written)
    const found = findFile(paths)
    const sample = opcodes.get('sample')!
    const file = sample.startsWith('*') ? sample : relative(folder, found?.text ?? paths[0]).replaceAll(sep, '/')
    const reason = whyUnplayed(opcodes) ?? (kept.has(fileKey(file)) ? undefined : whyOther(opcodes))
    if (reason || !found) {
      reasons.set(file, reason ?? 'the SFZ names it, but it does not exist')
    } else {
      if (!samples.has(file)) samples.set(file, { path: found.path, zones: [] })
      samples.get(file)!.zones.push(zoneOf(opcodes))
    }
  }
  return {
    recordings: [...samples].map(([file, { path, zones }]) => ({ file, path, regions: regionsOf(zones) })),
    leftOut: [...reasons].filter(([file]) => !samples.has(file)).map(([file, reason]) => ({ file, reason })),
    warnings: remark ? [remark] : [],
  }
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
