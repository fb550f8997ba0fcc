import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, extname, join } from 'node:path'
import type { PlacedRecipe, Source } from '../../builder/recipe.js'
import { UserError } from '../../errors.js'
import { fileError } from '../files/file-error.js'
import { pathFrom } from '../files/json-file.js'
import { packagePath } from '../files/package-path.js'
import { listFolder } from './folder.js'
import { type ListedRecording, type Listing, fingerprintOf } from './listing.js'
import { listSfz } from './sfz-file.js'

export type SourcedRecording = ListedRecording & { sourceIndex: number; fingerprint: string }

export const PACKAGE_PREFIX = 'npm:'

export function kindOf(path: string): 'folder' | 'recipe' | 'sfz' | 'bank' | 'audio' {
  const stats = statSync(path)
  if (stats.isDirectory()) return 'folder'
  if (!stats.isFile()) throw new UserError(`${path} is not a file or a folder. Save the recording to a file first.`)
  const extension = extname(path).toLowerCase()
  if (extension === '.json') return 'recipe'
  if (extension === '.sfz') return 'sfz'
  return /^RIFF....sfbk/s.test(firstBytes(path)) ? 'bank' : 'audio'
}

function firstBytes(path: string): string {
  const bytes = Buffer.alloc(12)
  try {
    const file = openSync(path, 'r')
    readSync(file, bytes)
    closeSync(file)
  } catch (error) {
    throw fileError('read', path, error)
  }
  return bytes.toString('latin1')
}

/**
 * Where a source lies, if anywhere. A package is sought as Node would seek it from the recipe, then from scatsynth, so
 * that a copy of a built-in recipe works anywhere. It is never run.
 */
export function locateSource(source: Source, recipePath: string): string | undefined {
  if (!source.path.startsWith(PACKAGE_PREFIX)) return [pathFrom(recipePath, source.path)].find(existsSync)
  const inPackage = source.path.slice(PACKAGE_PREFIX.length).replaceAll('\\', '/')
  return [recipePath, packagePath('package.json')]
    .flatMap((from) => createRequire(from).resolve.paths(inPackage) ?? [])
    .map((folder) => join(folder, inPackage))
    .find(existsSync)
}

/** The recordings of all of a recipe's sources, in order. */
export async function listSources(
  { recipe, path }: PlacedRecipe, isPassedOver?: (source: Source) => boolean,
): Promise<Required<Omit<Listing, 'recordings'>> & { recordings: SourcedRecording[] }> {
  const listings: Listing[] = []
  const recordings: SourcedRecording[] = []
  for (const [sourceIndex, source] of recipe.sources.entries()) {
    if (isPassedOver?.(source)) continue
    listings.push(await listSource(source, path))
    for (const listed of listings.at(-1).recordings) {
      recordings.push({ ...listed, sourceIndex, fingerprint: await fingerprintOf(listed) })
    }
  }
  const warnings = listings.flatMap((listing) => listing.warnings ?? [])
  return { recordings, leftOut: listings.flatMap(({ leftOut }) => leftOut), warnings }
}

/** The recordings of one of a recipe's sources. None is decoded yet. */
export async function listSource(source: Source, recipePath: string): Promise<Listing> {
  const path = locateSource(source, recipePath)
  if (!path) {
    const advice = source.path.startsWith(PACKAGE_PREFIX)
      ? 'Install that package beside the recipe.'
      : 'Correct the path.'
    throw new UserError(`The recipe ${recipePath} names the source "${source.path}", which does not exist. ${advice}`)
  }
  switch (kindOf(path)) {
    case 'folder':
      return listFolder(path)
    case 'sfz':
      return listSfz(path, source)
    case 'bank':
      return (await import('./bank-file.js')).listBank(path, source)
    case 'audio':
      return { recordings: [{ file: basename(path), path: Buffer.from(path) }], leftOut: [] }
    case 'recipe':
      throw new UserError(`The recipe ${recipePath} names another recipe as a source. Name its recordings instead.`)
  }
}
