// From a recipe to a database.
import type { Built, BuiltNote, Provenance } from '../../builder/built.js'
import { Deriver } from '../../builder/derive.js'
import type { Analysed, SurveyedRecording } from '../../builder/jobs.js'
import { type Plan, type PlannedNote, planInstrument } from '../../builder/plan.js'
import type { AddressedEdit, DynamicLayer, PlacedRecipe } from '../../builder/recipe.js'
import { layerOf, recordingId, withEdits } from '../../builder/recipe.js'
import { hzToKey } from '../../dsp/units.js'
import { UserError } from '../../errors.js'
import { readDatabase } from '../database/read.js'
import { refuseToReplace } from '../database/replace.js'
import { type Draft, writeDatabase } from '../database/write.js'
import { analyzeAll, surveyAll } from './passes.js'
import { Pool } from './pool.js'
import { keptRecipe } from './recipe-place.js'
import { type SourcedRecording, listSources } from './sources.js'

/** Told the share of the work that is done, and the file in hand. */
type OnProgress = (fraction: number, file: string) => void

/** What the second pass works from. */
interface Materials extends Pick<Provenance, 'pendingEdits'> {
  placed: PlacedRecipe
  recordings: SurveyedRecording[]
  plan: Plan
  recordingOf: (note: PlannedNote) => SourcedRecording
  /** An earlier analysis that still holds. */
  reuse?(note: PlannedNote): Analysed | undefined
  /** The last step before the new database takes the old one's place. */
  beforeCommit?(): Promise<void>
}

/** The first pass's part of the time, for the progress bar. */
const SURVEY_SHARE = 0.35

export async function buildDatabase(
  given: PlacedRecipe, databasePath: string, onProgress?: OnProgress,
): Promise<Built> {
  refuseToReplace(databasePath)
  const listing = await listSources(given)
  const listed = new Map(listing.recordings.map((recording) => [recordingId(recording), recording]))
  const pendingEdits = await pendingEditsIn(databasePath, listed)
  const placed = { ...given, recipe: withEdits(given.recipe, pendingEdits ?? []) }
  return Pool.use(async (pool) => {
    let started = 0
    const onStart = (file: string): void => onProgress?.((SURVEY_SHARE * started++) / listed.size, file)
    const recordings = await surveyAll(listing.recordings, pool, { onStart })
    const plan = planInstrument(placed, recordings)
    plan.leftOut.push(...listing.leftOut)
    plan.warnings.unshift(...listing.warnings)
    if (pendingEdits) {
      plan.warnings.push(`Keeping edits that only ${databasePath} holds. Save in db edit to add them to the recipe.`)
    }
    const recordingOf = (note: PlannedNote): SourcedRecording => listed.get(recordingId(note))!
    return assemble({ placed, recordings, plan, pendingEdits, recordingOf }, databasePath, pool, onProgress)
  })
}

/** The edits of these very recordings that the database about to be replaced holds, and that no recipe does. */
async function pendingEditsIn(
  databasePath: string, listed: Map<string, SourcedRecording>,
): Promise<AddressedEdit[] | undefined> {
  const old = await readDatabase(databasePath, (database) => database.provenance()).catch(() => undefined)
  const isSame = (survey: SurveyedRecording): boolean => {
    const now = listed.get(recordingId(survey))
    return now !== undefined && (survey.fingerprint ?? now.fingerprint) === now.fingerprint
  }
  const same = new Set(old?.recordings.filter(isSame).map(recordingId))
  const edits = old?.pendingEdits?.filter(([note]) => same.has(recordingId(note)))
  return edits?.length ? edits : undefined
}

/** Analyses the planned notes, derives the others, and writes the database. */
export async function assemble(
  materials: Materials, databasePath: string, pool: Pool, onProgress?: OnProgress,
): Promise<Built> {
  const { placed, recordings, plan, pendingEdits } = materials
  const { name, description = '', credits = [] } = placed.recipe
  if (plan.notes.length === 0) throw new UserError(`"${name}" has no note to build from${whyEmpty(plan)}`)
  const provenance: Provenance = { ...keptRecipe(placed, databasePath), recordings, notes: [], bases: [], pendingEdits }
  const header = await writeDatabase(databasePath, async (draft) => {
    provenance.notes = await analyzeNotes(materials, draft, pool, onProgress)
    provenance.bases = deriveLayers(placed, plan, draft)
    return { about: { name, description, credits, drive: plan.drive }, provenance }
  }, () => materials.beforeCommit?.())
  return { header, provenance, leftOut: plan.leftOut, warnings: plan.warnings }
}

function whyEmpty({ skipped, leftOut }: Plan): string {
  if (skipped.length > 0) return ', since its recipe skips them all. Keep at least one.'
  // Of a library's files, a recording says more than its read-me does.
  const first = leftOut.find(({ reason }) => !reason.includes('not audio')) ?? leftOut.at(0)
  const others = leftOut.length > 1 ? `; and ${leftOut.length - 1} more` : ''
  return `${first ? ` (${first.file}: ${first.reason}${others})` : ''}. Give recordings of single pitched notes.`
}

async function analyzeNotes(
  materials: Materials, draft: Draft, pool: Pool, onProgress?: OnProgress,
): Promise<BuiltNote[]> {
  const { notes } = materials.plan
  const built: BuiltNote[] = []
  let done = 0
  const keep = (note: PlannedNote, { analysis, ...markers }: Analysed): void => {
    const index = notes.indexOf(note)
    draft.putTemplate(index, { ...analysis, source: note.file, dynamics: note.dynamics, attack: note.attack })
    built[index] = { ...note, ...markers }
    onProgress?.(SURVEY_SHARE + ((1 - SURVEY_SHARE) * ++done) / notes.length, note.file)
  }
  const fresh: PlannedNote[] = []
  for (const note of notes) {
    const earlier = materials.reuse?.(note)
    if (earlier) keep(note, earlier)
    else fresh.push(note)
  }
  await analyzeAll(fresh, materials.recordingOf, pool, keep)
  return built
}

/** Appends the derived templates, and returns the base of each. */
function deriveLayers({ recipe, path }: PlacedRecipe, { notes, drive }: Plan, draft: Draft): number[] {
  return (recipe.derive ?? []).flatMap((derivation, position) => {
    const mistake = (field: string, problem: string): UserError =>
      new UserError(`The recipe ${path}: "derive[${position}]${field}" ${problem}`)
    if (drive.excitation === 'plucked') {
      throw mistake('', 'needs a blown instrument, and this one is plucked. Remove it.')
    }
    const layer = (field: 'from' | 'like', name: DynamicLayer): number[] => {
      const indexes = [...notes.keys()].filter((index) => layerOf(notes[index].dynamics) === name)
      if (indexes.length === 0) {
        throw mistake(`.${field}`, `names the ${name} layer, which has no notes. Check their "dynamics".`)
      }
      return indexes
    }
    const { from, like, lowestKey = 0, highestKey = 127 } = derivation
    const bases = layer('from', from)
    const models = like ? layer('like', like) : []
    const deriver = new Deriver(
      derivation,
      bases.map((index) => draft.template(index)),
      models.map((index) => draft.template(index)),
    )
    const keyOf = (index: number): number => Math.round(hzToKey(notes[index].order.pitchHz))
    const chosen = bases.filter((index) => keyOf(index) >= lowestKey && keyOf(index) <= highestKey)
    for (const index of chosen) draft.putTemplate(draft.summaries.length, deriver.derive(draft.template(index)))
    return chosen
  })
}
