import { existsSync, statSync } from 'node:fs'
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UsageError, UserError } from '../../errors.js'
import { pathFrom, readVersionedJson, writeJson } from '../files/json-file.js'
import { type Recipe, SIDECAR, recipeSchema } from '../../builder/recipe.js'
import { PACKAGE_PREFIX, kindOf } from '../../builder/sources/list.js'

/** A recipe, and the file where it is kept or would be: its paths start from that file's folder. */
export interface PlacedRecipe {
  recipe: Recipe
  path: string
}

export interface BankChoice {
  program?: number
  bank?: number
}

export async function readRecipe(path: string): Promise<PlacedRecipe> {
  return { recipe: await readVersionedJson(path, recipeSchema, 'recipe'), path: resolve(path) }
}

/** Where the editor keeps a recipe when the recordings' own folder cannot be written to. */
export const recipeBeside = (databasePath: string): string => resolve(`${databasePath}.${SIDECAR}`)

/** The recipe for whatever was given to `db build`: the file itself, one saved earlier for it, or a new one. */
export async function recipeFor(source: string, databasePath: string, choice: BankChoice = {}): Promise<PlacedRecipe> {
  if (!existsSync(source)) {
    throw new UserError(`${source} does not exist. Give a folder, a recording, an SFZ, an SF2 or a recipe.`)
  }
  const kind = kindOf(source)
  if (kind !== 'bank' && (choice.program ?? choice.bank) !== undefined) {
    throw new UsageError(`--program and --bank choose from an SF2 or SF3, and ${source} is not one. Leave them out.`)
  }
  if (kind === 'recipe') return readRecipe(source)

  const whole = resolve(source)
  const folder = statSync(whole).isDirectory()
  const path = folder
    ? join(whole, SIDECAR)
    : [whole, choice.bank || undefined, choice.program, SIDECAR].filter((part) => part !== undefined).join('.')
  if (existsSync(recipeBeside(databasePath))) {
    const saved = await readRecipe(recipeBeside(databasePath))
    const [first] = saved.recipe.sources
    if (pathFrom(saved.path, first.path) === whole && first.program === choice.program) return saved
  }
  if (existsSync(path)) return readRecipe(path)
  const name = (folder ? basename(whole) : basename(whole, extname(whole))) || 'instrument'
  return { recipe: { name, sources: [{ path: folder ? '.' : basename(whole), ...choice }] }, path }
}

/** The same recipe, with its paths rewritten for another place. */
export function moveRecipe({ recipe, path }: PlacedRecipe, toPath: string): PlacedRecipe {
  const moved = (source: string): string => {
    if (source.startsWith(PACKAGE_PREFIX) || isAbsolute(source)) return source
    return relative(dirname(resolve(toPath)), pathFrom(path, source)).replaceAll(sep, '/') || '.'
  }
  const sources = recipe.sources.map((source) => ({ ...source, path: moved(source.path) }))
  return { recipe: { ...recipe, sources }, path: resolve(toPath) }
}

export function saveRecipe({ recipe, path }: PlacedRecipe): Promise<void> {
  return writeJson(path, recipe)
}
