import { existsSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { pathFrom } from '../files/json-file.js'
import type { Markers } from '../../builder/analysis/markers.js'
import type { PlannedNote, SurveyedRecording } from '../../builder/plan.js'
import type { PlacedRecipe } from './recipe-file.js'
import type { Recipe } from '../../builder/recipe.js'

export type BuiltNote = PlannedNote & { markers: Markers }

/** How a database was made: enough to show it, to edit it, and to rebuild a part of it. */
export interface Provenance {
  recipe: Recipe
  /** Where the recipe is or would be kept: from the database's folder and, unless it is shipped, in full. */
  recipePaths: string[]
  recordings: SurveyedRecording[]
  /** One for each recorded template. They come first. */
  notes: BuiltNote[]
  /** For each derived template, the index of the recorded one that it was made from. */
  bases: number[]
}

export function recipePathsFor(recipePath: string, databasePath: string, shipped: boolean): string[] {
  const fromDatabase = relative(dirname(resolve(databasePath)), recipePath).replaceAll(sep, '/')
  return shipped ? [fromDatabase] : [fromDatabase, recipePath]
}

/** Finds the recipe's place whether the database has moved alone, or together with its recordings. */
export function placeRecipe({ recipe, recipePaths, notes }: Provenance, databasePath: string): PlacedRecipe {
  const places = recipePaths.map((path) => resolve(dirname(databasePath), path))
  const source = (path: string): string => pathFrom(path, recipe.sources[notes[0].sourceIndex].path)
  const clues = [(path: string) => resolve(source(path), notes[0].file), (path: string) => path]
  const found = clues.flatMap((clue) => places.filter((path) => existsSync(clue(path))))
  const beside = places.find((path) => source(path) !== dirname(path) && existsSync(source(path)))
  return { recipe, path: found[0] ?? beside ?? places.at(-1) }
}

/** The note behind a template, which for a derived one is its base. */
export function noteOf({ notes, bases }: Provenance, index: number): BuiltNote {
  return notes[index] ?? notes[bases[index - notes.length]]
}
