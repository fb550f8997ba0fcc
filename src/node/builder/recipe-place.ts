// How a database finds its recipe again. It holds no full path, since it may be passed on to others.
import { existsSync } from 'node:fs'
import { dirname, isAbsolute, relative, resolve } from 'node:path'
import type { Provenance } from '../../builder/built.js'
import { type PlacedRecipe, type Recipe, SIDECAR } from '../../builder/recipe.js'
import { pathFrom } from '../files/json-file.js'
import { pathTo } from './recipe-file.js'

/** What a database keeps of its recipe. */
export function keptRecipe(
  { recipe, path }: PlacedRecipe, databasePath: string,
): Pick<Provenance, 'recipe' | 'recipePaths'> {
  const sources = recipe.sources.map((source) =>
    isAbsolute(source.path) ? { ...source, path: pathTo(path, source.path) } : source,
  )
  return { recipe: { ...recipe, sources }, recipePaths: [pathTo(databasePath, path)] }
}

/** The recipe that a database was built from. Of the two places that an older one gives, the likelier is taken. */
export function placeRecipe({ recipe, recipePaths, notes }: Provenance, databasePath: string): PlacedRecipe {
  const places = recipePaths.map((path) => resolve(dirname(databasePath), path))
  const source = (path: string): string => pathFrom(path, recipe.sources[notes[0].sourceIndex].path)
  const clues = [(path: string) => resolve(source(path), notes[0].file), (path: string) => path]
  const found = clues.flatMap((clue) => places.filter((path) => existsSync(clue(path))))
  const beside = places.find((path) => source(path) !== dirname(path) && existsSync(source(path)))
  return { recipe, path: found[0] ?? beside ?? places.at(-1) }
}

/** Where the user has said that things now lie. */
export interface Relocation {
  recipePath?: string
  /** By the index of the source, as the recipe is to give them. */
  sourcePaths?: Record<number, string>
}

/** What follows from a source's having moved: its recipe has gone along with it, or has to name its new place. */
export function relocate(
  { recipe, path }: PlacedRecipe, sourceIndex: number, toPath: string, earlier: Relocation,
): Relocation {
  const written = recipe.sources[sourceIndex].path
  const recipePath = resolve(toPath, relative(pathFrom(path, written), path))
  const wouldLieThere = existsSync(recipePath) || path.endsWith(SIDECAR)
  const hasGoneAlong = wouldLieThere && pathFrom(recipePath, written) === toPath
  if (hasGoneAlong) return { ...earlier, recipePath }
  return { ...earlier, sourcePaths: { ...earlier.sourcePaths, [sourceIndex]: pathTo(path, toPath) } }
}

export function withSourcePaths(recipe: Recipe, { sourcePaths }: Relocation): Recipe {
  const sources = recipe.sources.map((source, index) => ({ ...source, path: sourcePaths?.[index] ?? source.path }))
  return { ...recipe, sources }
}
