import { existsSync } from 'node:fs'
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import * as z from 'zod'
import { type PlacedRecipe, SIDECAR, type Source, recipeSchema } from '../../builder/recipe.js'
import { UsageError, UserError } from '../../errors.js'
import { isProtected } from '../database/replace.js'
import { pathFrom, readVersionedJson, writeJson } from '../files/json-file.js'
import { fileIdentity } from '../files/output.js'
import { packagePath } from '../files/package-path.js'
import { PACKAGE_PREFIX, kindOf, locateSource } from './sources.js'

/** What `db build`'s flags choose from a SoundFont or an SFZ. */
export type SourceChoice = Pick<Source, 'program' | 'bank' | 'articulation'>

/** The path that the file at `holder` should give for `target`, on any system. */
export const pathTo = (holder: string, target: string): string =>
  relative(dirname(resolve(holder)), target).replaceAll(sep, '/') || '.'

export async function readRecipe(path: string): Promise<PlacedRecipe> {
  return { recipe: await readVersionedJson(path, recipeSchema, 'recipe'), path: resolve(path) }
}

/** Where the editor keeps a recipe whose own place is not its to write. */
export const recipeBeside = (databasePath: string): string => resolve(`${databasePath}.${SIDECAR}`)

/** False for a built-in instrument's recipe, and for a file or a folder that is protected. */
export function isOursToWrite(recipePath: string): boolean {
  const folder = dirname(recipePath)
  if (fileIdentity(folder) === fileIdentity(packagePath('instruments'))) return false
  return !isProtected(folder) && !(existsSync(recipePath) && isProtected(recipePath))
}

/** The recipe for whatever was given to `db build`: the file itself, one saved earlier for it, or a new one. */
export async function recipeFor(
  source: string, databasePath: string, choice: SourceChoice = {},
): Promise<PlacedRecipe> {
  if (!existsSync(source)) {
    throw new UserError(`${source} does not exist. Give a folder, a recording, an SFZ, an SF2 or a recipe.`)
  }
  const kind = kindOf(source)
  if (kind !== 'bank' && (choice.program ?? choice.bank) !== undefined) {
    throw new UsageError(`--program and --bank choose from an SF2 or SF3, and ${source} is not one. Leave them out.`)
  }
  if (kind !== 'sfz' && choice.articulation !== undefined) {
    throw new UsageError(`--articulation chooses from an SFZ, and ${source} is not one. Leave it out.`)
  }
  const own = kind === 'recipe' ? await readRecipe(source) : await sidecarFor(resolve(source), choice)
  if (!existsSync(recipeBeside(databasePath)) || (kind === 'recipe' && isOursToWrite(own.path))) return own
  const copy = await readRecipe(recipeBeside(databasePath))
  const identity = ({ recipe: { sources: [first] }, path }: PlacedRecipe): string =>
    [locateSource(first, path), first.program, first.articulation].join()
  return identity(copy) === identity(own) ? copy : own
}

async function sidecarFor(source: string, choice: SourceChoice): Promise<PlacedRecipe> {
  const isFolder = kindOf(source) === 'folder'
  const articulation = choice.articulation?.toLowerCase().replace(/[^\p{L}\p{N}#]+/gu, '-')
  const words = [source, choice.bank || undefined, choice.program, articulation, SIDECAR]
  const path = isFolder ? join(source, SIDECAR) : words.filter((word) => word !== undefined).join('.')
  if (existsSync(path)) return readRecipe(path)
  const name = (isFolder ? basename(source) : basename(source, extname(source))) || 'instrument'
  return { recipe: { name, sources: [{ path: isFolder ? '.' : basename(source), ...choice }] }, path }
}

/** The same recipe, with its paths rewritten for another place. */
export function moveRecipe({ recipe, path }: PlacedRecipe, toPath: string): PlacedRecipe {
  const moved = (source: string): string =>
    source.startsWith(PACKAGE_PREFIX) || isAbsolute(source) ? source : pathTo(toPath, pathFrom(path, source))
  const sources = recipe.sources.map((source) => ({ ...source, path: moved(source.path) }))
  return { recipe: { ...recipe, sources }, path: resolve(toPath) }
}

export function saveRecipe({ recipe, path }: PlacedRecipe): Promise<void> {
  return writeJson(path, recipe)
}

/** Only the sources are ever edited. The rest stays as it was written at `fromPath`, with no default filled in. */
export async function saveEditedRecipe({ recipe, path }: PlacedRecipe, fromPath: string): Promise<void> {
  const written = existsSync(fromPath) ? await readVersionedJson(fromPath, z.looseObject({}), 'recipe') : recipe
  await writeJson(path, { ...written, sources: recipe.sources })
}
