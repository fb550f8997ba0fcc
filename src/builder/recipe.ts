import * as z from 'zod'
import { driveSchema } from '../instrument/drive.js'
import { MARKER_NAMES, findDisorder } from './analysis/markers.js'

/** The recipe that the editor saves for a folder, or after a file's name for that file. */
export const SIDECAR = 'scatsynth-recipe.json'

const label = z.number().min(0).max(1).optional()
const seconds = z.number().min(0)
const key = z.number().min(0).max(127)
const layer = z.enum(['soft', 'medium', 'loud'])

/** What a designer may say of one note. Whatever is left out is found from the recording. */
const noteEditSchema = z.strictObject({
  skip: z.boolean().optional(),
  pitchHz: z.number().min(20).max(4200).optional(),
  dynamics: label,
  attack: label,
  startSeconds: seconds.optional(),
  loopStartSeconds: seconds.optional(),
  loopEndSeconds: seconds.optional(),
  releaseSeconds: seconds.nullable().optional(),
  endSeconds: seconds.optional(),
})
export type NoteEdit = z.infer<typeof noteEditSchema>

const noteSchema = z
  .strictObject({ file: z.string().min(1), part: z.int().min(1).optional(), ...noteEditSchema.shape })
  .superRefine((note, context) => {
    const [early, other] = findDisorder(note) ?? []
    if (early) context.addIssue({ code: 'custom', path: [early], message: `it must not come before ${other}` })
  })
export type NoteEntry = z.infer<typeof noteSchema>

const sourceSchema = z.strictObject({
  /** From the recipe's folder, or `npm:PACKAGE/PATH`. */
  path: z.string().min(1),
  program: z.int().min(0).max(127).optional(),
  bank: z.int().min(0).max(128).optional(),
  /** Of an SFZ with keyswitches: a label, a key, or `all`. */
  articulation: z.string().min(1).optional(),
  dynamics: label,
  attack: label,
  embeddedLoops: z.boolean().optional(),
  recordedReleases: z.boolean().optional(),
  notes: z.array(noteSchema).optional(),
})
export type Source = z.infer<typeof sourceSchema>

/** A layer that was never recorded, made from one that was. */
const derivationSchema = z.strictObject({
  from: layer,
  /** The layer that lends its attack, and its timbre as far as `timbre` says. */
  like: layer.optional(),
  timbre: label,
  tiltDbPerOctave: z.number().min(-12).max(12).optional(),
  lowestKey: key.optional(),
  highestKey: key.optional(),
  dynamics: label,
  attack: label,
})
export type Derivation = z.infer<typeof derivationSchema>
export type DynamicLayer = z.infer<typeof layer>

/** These three are found from the recordings when they are left out. */
const { excitation, octave, shapeFollowsPitch } = driveSchema.shape
const recipeDriveSchema = driveSchema.extend({
  excitation: excitation.optional(),
  octave: octave.unwrap().optional(),
  shapeFollowsPitch: shapeFollowsPitch.unwrap().optional(),
})

export const recipeSchema = z.strictObject({
  name: z.string().min(1),
  description: z.string().optional(),
  credits: z.array(z.string()).optional(),
  drive: recipeDriveSchema.optional(),
  sources: z.array(sourceSchema).min(1),
  derive: z.array(derivationSchema).optional(),
})
export type Recipe = z.infer<typeof recipeSchema>

/** A recipe, and the file where it is kept or would be: its paths start from that file's folder. */
export interface PlacedRecipe {
  recipe: Recipe
  path: string
}

export function layerOf(dynamics: number): DynamicLayer {
  if (dynamics < 0.4) return 'soft'
  return dynamics < 0.7 ? 'medium' : 'loud'
}

/** A note by its place in a recipe: `part` counts the notes of a recording that holds several, from 1. */
export interface NoteAddress {
  sourceIndex: number
  file: string
  part: number
}

/** Windows writes backslashes, and macOS writes accents apart from their letters. */
export const fileKey = (file: string): string => file.replaceAll('\\', '/').normalize()

export const recordingId = ({ sourceIndex, file }: Omit<NoteAddress, 'part'>): string => `${sourceIndex}:${file}`

/** A change to a note's entry. `findMarkers` first removes the markers that the entry has. */
export const entryChangeSchema = noteEditSchema.extend({ findMarkers: z.boolean().optional() })
export type EntryChange = z.infer<typeof entryChangeSchema>
export type AddressedEdit = [NoteAddress, EntryChange]

/** A copy of the recipe in which these notes have these values, beside those that they had. */
export function withEdits(recipe: Recipe, edits: AddressedEdit[]): Recipe {
  const result = structuredClone(recipe)
  for (const [{ sourceIndex, file, part }, { findMarkers, ...edit }] of edits) {
    const source = result.sources.at(sourceIndex)
    if (!source) continue
    const notes = (source.notes ??= [])
    let entry = notes.find((note) => fileKey(note.file) === fileKey(file) && (note.part ?? 1) === part)
    if (!entry) notes.push((entry = { file, ...(part > 1 && { part }) }))
    if (findMarkers) for (const name of MARKER_NAMES) delete entry[name]
    Object.assign(entry, edit)
    if (entry.skip === false) delete entry.skip
    if (Object.keys(entry).every((field) => field === 'file' || field === 'part')) notes.splice(notes.indexOf(entry), 1)
  }
  return result
}
