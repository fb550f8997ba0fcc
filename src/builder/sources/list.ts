import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, extname, join } from 'node:path'
import { UserError } from '../../errors.js'
import { fileError } from '../../node/files/file-error.js'
import { pathFrom } from '../../node/files/json-file.js'
import type { Source } from '../recipe.js'
import { listFolder } from './folder.js'
import type { Listing } from './recording.js'
import { listSfz } from './sfz.js'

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

/** Where a source lies, if anywhere. A package is sought as Node would seek it from the recipe, and is never run. */
function locate(source: Source, recipePath: string): string | undefined {
  if (!source.path.startsWith(PACKAGE_PREFIX)) return [pathFrom(recipePath, source.path)].find(existsSync)
  const inPackage = source.path.slice(PACKAGE_PREFIX.length).replaceAll('\\', '/')
  return createRequire(recipePath)
    .resolve.paths(inPackage)
    ?.map((folder) => join(folder, inPackage))
    .find(existsSync)
}

/** The recordings of one of a recipe's sources. None is decoded yet. */
export async function listSource(source: Source, recipePath: string): Promise<Listing> {
  const path = locate(source, recipePath)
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
      return listSfz(path)
    case 'bank':
      return (await import('./bank.js')).listBank(path, source)
    case 'audio':
      return { recordings: [{ file: basename(path), audio: path }], leftOut: [] }
    case 'recipe':
      throw new UserError(`The recipe ${recipePath} names another recipe as a source. Name its recordings instead.`)
  }
}
