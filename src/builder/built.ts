// What a build leaves in a database beside the frames. docs/database-format.md describes the same.
import type { Drive } from '../instrument/drive.js'
import type { Template } from '../instrument/template.js'
import type { Analysed, SurveyedRecording } from './jobs.js'
import type { PlannedNote } from './plan.js'
import type { AddressedEdit, Recipe } from './recipe.js'
import type { LeftOut } from './sources/recording.js'

/** A template without its arrays. */
export type TemplateSummary = Omit<Template, 'levels' | 'phases' | 'residual' | 'transient'> & {
  transientLength: number
}

export interface Header {
  name: string
  description: string
  credits: string[]
  drive: Drive
  templates: TemplateSummary[]
}

export type BuiltNote = PlannedNote & Omit<Analysed, 'analysis'>

/** How a database was made: enough to show it, to edit it, and to rebuild a part of it. */
export interface Provenance {
  recipe: Recipe
  /** Where the recipe is or would be kept, from the database's folder. Version 0.1.0 added the full path. */
  recipePaths: string[]
  recordings: SurveyedRecording[]
  /** One for each recorded template. They come first. */
  notes: BuiltNote[]
  /** For each derived template, the index of the recorded one that it was made from. */
  bases: number[]
  /** Edits that were saved while the recipe's folder could not be found, and that its file therefore lacks. */
  pendingEdits?: AddressedEdit[]
}

export interface Built {
  header: Header
  provenance: Provenance
  leftOut: LeftOut[]
  /** About the recipe and the maps. Those about a recording are in the provenance. */
  warnings: string[]
}

/** The note behind a template, which for a derived one is its base. */
export function noteOf({ notes, bases }: Provenance, index: number): BuiltNote {
  return notes[index] ?? notes[bases[index - notes.length]]
}
