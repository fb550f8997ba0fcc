// An instrument's three kinds of file, as they are now: its database, its recipe and its recordings.
import { createHash } from 'node:crypto'
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Provenance } from '../../builder/built.js'
import type { SurveyedRecording } from '../../builder/jobs.js'
import { type PlacedRecipe, SIDECAR, type Source, recordingId, withEdits } from '../../builder/recipe.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import { readDatabase } from '../database/read.js'
import { pathFrom } from '../files/json-file.js'
import { stampOf } from './listing.js'
import { readRecipe, recipeBeside } from './recipe-file.js'
import { type Relocation, placeRecipe, withSourcePaths } from './recipe-place.js'
import { type SourcedRecording, listSources, locateSource } from './sources.js'

export interface StoredInstrument {
  path: string
  stamp: string
  writtenMs: number
  instrument: Instrument
  provenance: Provenance
}

export interface Snapshot {
  stored: StoredInstrument
  /** The recipe's file if there is one, and otherwise the database's copy; with any edits that the file still lacks. */
  placed: PlacedRecipe
  /** The recipe's folder cannot be found, so there is nowhere to write it. */
  isAstray: boolean
  listed: SourcedRecording[]
  /** The database's survey of each listed recording that has not changed, by the id that it has now. */
  unchanged: Map<string, SurveyedRecording>
  /** The recordings that have templates and cannot be found, each with the index that its source has now. */
  missing: { sourceIndex: number; survey: SurveyedRecording }[]
  /** Why the files cannot be followed. The rest is then what the database holds. */
  problem?: string
  /** Changes whenever any of the files does. */
  revision: string
}

/** @param earlier Is returned if the file has not changed since. */
export async function readStored(path: string, earlier?: StoredInstrument): Promise<StoredInstrument> {
  const stamp = await stampOf(path)
  if (stamp === earlier?.stamp) return earlier
  const contents = await readDatabase(path, (open) => ({ instrument: open.instrument(), provenance: open.provenance() }))
  return { path, stamp, writtenMs: statSync(path).mtimeMs, ...contents }
}

export async function takeSnapshot(stored: StoredInstrument, moves: Relocation): Promise<Snapshot> {
  const { provenance } = stored
  const path = moves.recipePath ?? placeRecipe(provenance, stored.path).path
  const built = { recipe: withSourcePaths(provenance.recipe, moves), path }
  const isAstray = !standsAlone(path, stored.path) && !provenance.notes.some((note) => mayHold(built, note))
  if (isAstray) return compare(stored, built, { placed: built, listed: [], isAstray })

  const onDisk = existsSync(path) ? (await readRecipe(path)).recipe : provenance.recipe
  const placed = { recipe: withEdits(withSourcePaths(onDisk, moves), provenance.pendingEdits ?? []), path }
  const isLost = (source: Source): boolean => indexIn(built, source) >= 0 && !locateSource(source, path)
  const { recordings, leftOut } = await listSources(placed, isLost)
  // What a map leaves out on purpose is not missing.
  const unwanted = new Set(leftOut.filter(({ reason }) => !reason.endsWith('does not exist')).map(({ file }) => file))
  return compare(stored, built, { placed, listed: recordings, isAstray }, unwanted)
}

/** What the database alone says, for when the other files cannot be followed. */
export function storedSnapshot(stored: StoredInstrument, error: unknown): Snapshot {
  if (!(error instanceof UserError)) throw error
  const placed = placeRecipe(stored.provenance, stored.path)
  return compare(stored, placed, { placed, listed: [], isAstray: false, problem: error.message })
}

/** Whether a recipe's file is there, and is not just any folder's own. */
function standsAlone(recipePath: string, databasePath: string): boolean {
  return existsSync(recipePath) && (!recipePath.endsWith(SIDECAR) || recipePath === recipeBeside(databasePath))
}

/** A database that has moved may find some other folder in the place of its own. A name in another code may be there. */
function mayHold({ recipe, path }: PlacedRecipe, { sourceIndex, file }: { sourceIndex: number; file: string }): boolean {
  const source = locateSource(recipe.sources[sourceIndex], path)
  if (source === undefined) return false
  return statSync(source).isFile() || existsSync(join(source, file)) || /[^ -~]/.test(file)
}

/** Where a recipe has the same source, or -1. */
function indexIn({ recipe, path }: PlacedRecipe, source: Source): number {
  const identity = (of: Source): string => [pathFrom(path, of.path), of.bank, of.program, of.articulation].join('\n')
  return recipe.sources.findIndex((other) => identity(other) === identity(source))
}

function compare(
  stored: StoredInstrument,
  built: PlacedRecipe,
  now: Pick<Snapshot, 'placed' | 'listed' | 'isAstray' | 'problem'>,
  unwanted = new Set<string>(),
): Snapshot {
  const { recordings, notes } = stored.provenance
  const [listedIds, usedIds] = [now.listed, notes].map((items) => new Set(items.map(recordingId)))
  const listedById = new Map(now.listed.map((recording) => [recordingId(recording), recording]))
  const indexesNow = built.recipe.sources.map((source, index) => {
    const { recipe, path } = now.placed
    const isInPlace = indexIn({ recipe: { ...recipe, sources: recipe.sources.slice(index, index + 1) }, path }, source) === 0
    return isInPlace ? index : indexIn(now.placed, source)
  })
  const [unchanged, missing]: [Snapshot['unchanged'], Snapshot['missing']] = [new Map<string, SurveyedRecording>(), []]
  for (const survey of recordings) {
    const sourceIndex = indexesNow[survey.sourceIndex]
    const id = recordingId({ sourceIndex, file: survey.file })
    const listed = listedById.get(id)
    // Version 0.1.0 kept no fingerprints.
    const isSame = listed && (survey.fingerprint === undefined
      ? statSync(listed.path).mtimeMs <= stored.writtenMs
      : survey.fingerprint === listed.fingerprint)
    if (isSame) unchanged.set(id, survey)
    const isWanted = sourceIndex >= 0 && usedIds.has(recordingId(survey)) && !unwanted.has(survey.file)
    if (isWanted && !listedIds.has(id)) missing.push({ sourceIndex, survey })
  }
  const contents = now.listed.map((recording) => [recordingId(recording), recording.fingerprint])
  const revision = createHash('sha1').update(JSON.stringify([stored.stamp, now.placed, now.problem, contents])).digest('hex')
  return { stored, ...now, unchanged, missing, revision }
}
