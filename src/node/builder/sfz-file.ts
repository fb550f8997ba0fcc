import { readFileSync, statSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { groupBy } from '../../builder/labels.js'
import { type Source, fileKey } from '../../builder/recipe.js'
import { regionsOf } from '../../builder/sources/recording.js'
import { LONGEST_SFZ, parseSfz } from '../../builder/sources/sfz-parser.js'
import { chooseArticulation, samplePaths, whyUnplayed, zoneOf } from '../../builder/sources/sfz.js'
import { UserError } from '../../errors.js'
import { decodeText } from '../../formats/text.js'
import { fileError } from '../files/file-error.js'
import { FileFinder, type Found } from './file-finder.js'
import type { Listing } from './listing.js'

/** The recordings that an SFZ plays when a key goes down, in one of its articulations. */
export function listSfz(sfzPath: string, source: Omit<Source, 'path'> = {}): Listing {
  const folder = dirname(sfzPath)
  const written = (name: string): string => resolve(folder, name.replaceAll('\\', '/'))
  const { recordings, leftOut }: Listing = { recordings: [], leftOut: [] }
  const finder = new FileFinder()
  const include = (name: string): string | undefined => {
    const found = finder.firstOf([name.replace(/^[\\/]+/, ''), name].map(written))
    if (!found) leftOut.push({ file: name, reason: 'the SFZ includes it, but it does not exist' })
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
    const found = finder.firstOf(paths)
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
    if (statSync(path).size > LONGEST_SFZ) throw new UserError(`${name} is too large to be an SFZ. Check the path.`)
    return decodeText(readFileSync(path))
  } catch (error) {
    throw fileError('read', name, error)
  }
}
