// An instrument's three kinds of file, as they are now: its database, its recipe and its recordings.
import { createHash } from 'node:crypto'
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Provenance } from '../../builder/built.js'
import type { SurveyedRecording } from '../../builder/jobs.js'
import type { NoteAddress, PlacedRecipe, Source } from '../../builder/recipe.js'
import { SIDECAR, recordingId, withEdits } from '../../builder/recipe.js'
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
  /** The database's recordings that cannot be found, each with the index that its source has now. */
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
  return readDatabase(path, (database) => ({
    path, stamp, writtenMs: statSync(path).mtimeMs,
    instrument: database.instrument(), provenance: database.provenance(),
  }))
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
  const unwanted = new Set(leftOut.filter(({ isOnPurpose }) => isOnPurpose).map(({ file }) => file))
  return compare(stored, built, { placed, listed: recordings, isAstray }, unwanted)
}

/** What the database says, with those of its recordings that are unchanged, for when the rest cannot be followed. */
export async function storedSnapshot(stored: StoredInstrument, error: unknown): Promise<Snapshot> {
  if (!(error instanceof UserError)) throw error
  const placed = placeRecipe(stored.provenance, stored.path)
  const { recordings } = await listSources(placed).catch(() => ({ recordings: [] }))
  const having = (listed: SourcedRecording[]): Snapshot =>
    compare(stored, placed, { placed, listed, isAstray: false, problem: error.message })
  const { unchanged } = having(recordings)
  return having(recordings.filter((recording) => unchanged.has(recordingId(recording))))
}

/** Whether a recipe's file is there, and is not just any folder's own. */
function standsAlone(recipePath: string, databasePath: string): boolean {
  return existsSync(recipePath) && (!recipePath.endsWith(SIDECAR) || recipePath === recipeBeside(databasePath))
}

/**
 * Whether a note's source is where the recipe says. A database that has moved may find some other folder there.
 * A name outside ASCII has the benefit of the doubt, since the disk may hold it in Latin-1.
 */
function mayHold({ recipe, path }: PlacedRecipe, { sourceIndex, file }: NoteAddress): boolean {
  const source = locateSource(recipe.sources[sourceIndex], path)
  if (source === undefined) return false
  return statSync(source).isFile() || existsSync(join(source, file)) || /[^ -~]/.test(file)
}

/** Where a recipe has the same source, or -1. If it has it twice, `usualIndex` is preferred. */
function indexIn({ recipe, path }: PlacedRecipe, source: Source, usualIndex = 0): number {
  const identity = (of: Source): string => [pathFrom(path, of.path), of.bank, of.program, of.articulation].join('\n')
  const identities = recipe.sources.map(identity)
  return identities[usualIndex] === identity(source) ? usualIndex : identities.indexOf(identity(source))
}

function compare(
  stored: StoredInstrument,
  built: PlacedRecipe,
  now: Pick<Snapshot, 'placed' | 'listed' | 'isAstray' | 'problem'>,
  unwanted = new Set<string>(),
): Snapshot {
  const listedById = new Map(now.listed.map((recording) => [recordingId(recording), recording]))
  const indexesNow = built.recipe.sources.map((source, index) => indexIn(now.placed, source, index))
  const unchanged = new Map<string, SurveyedRecording>()
  const missing: Snapshot['missing'] = []
  for (const survey of stored.provenance.recordings) {
    const sourceIndex = indexesNow[survey.sourceIndex]
    const id = recordingId({ sourceIndex, file: survey.file })
    const listed = listedById.get(id)
    // Version 0.1.0 kept no fingerprints.
    const isSame = listed && (survey.fingerprint === undefined
      ? statSync(listed.path).mtimeMs <= stored.writtenMs
      : survey.fingerprint === listed.fingerprint)
    if (isSame) unchanged.set(id, survey)
    if (!listed && sourceIndex >= 0 && !unwanted.has(survey.file)) missing.push({ sourceIndex, survey })
  }
  const contents = now.listed.map((recording) => [recordingId(recording), recording.fingerprint])
  const state = JSON.stringify([stored.stamp, now.placed, now.problem, contents])
  const revision = createHash('sha1').update(state).digest('hex')
  return { stored, ...now, unchanged, missing, revision }
}
