// A build goes through the recordings twice: once to find the notes and compare them, and once to analyse them.
import { hzToKey } from '../../dsp/units.js'
import { UserError } from '../../errors.js'
import type { Header } from '../database/records.js'
import { refuseOtherFile } from '../database/replace.js'
import { type Draft, writeDatabase } from '../database/write.js'
import { Deriver } from '../../builder/derive.js'
import type { Analysed } from '../../builder/jobs.js'
import { groupBy } from '../../builder/labels.js'
import { type Plan, type PlannedNote, type SurveyedRecording, planInstrument } from '../../builder/plan.js'
import { Pool } from './pool.js'
import { type BuiltNote, type Provenance, recipePathsFor } from './provenance.js'
import type { PlacedRecipe } from './recipe-file.js'
import { type Layer, type NoteAddress, layerOf } from '../../builder/recipe.js'
import { listSource } from '../../builder/sources/list.js'
import { type LeftOut, type Recording, portableAudio } from '../../builder/sources/recording.js'
import { dropStrays } from '../../builder/strays.js'

export interface BuildOptions {
  /** Told the share of the work that is done, and the file in hand. */
  onProgress?: (fraction: number, file: string) => void
  /** The database is for other machines, and names no path of this one. */
  shipped?: boolean
}

export interface Built {
  header: Header
  provenance: Provenance
  leftOut: LeftOut[]
  /** About the recipe. Those about a recording are in the provenance. */
  warnings: string[]
}

/** What the second pass works from. */
export interface Materials {
  placed: PlacedRecipe
  recordings: SurveyedRecording[]
  plan: Plan
  recordingOf(note: NoteAddress): Recording
  /** An earlier analysis that still holds. */
  reuse?(note: PlannedNote): Analysed | undefined
  /** The last step before the new database takes the old one's place. */
  beforeCommit?(): Promise<void>
}

/** The first pass's part of the time, for the progress bar. */
const SURVEY_SHARE = 0.35

export async function buildDatabase(
  placed: PlacedRecipe,
  databasePath: string,
  options: BuildOptions = {},
): Promise<Built> {
  refuseOtherFile(databasePath)
  const listings = []
  for (const source of placed.recipe.sources) listings.push(await listSource(source, placed.path))
  const listed = listings.flatMap(({ recordings }, sourceIndex) =>
    recordings.map((recording) => ({ ...recording, sourceIndex })),
  )
  const pool = new Pool()
  try {
    const recordings = await surveyAll(listed, pool, options)
    const plan = planInstrument(placed, recordings)
    plan.leftOut.push(...listings.flatMap(({ leftOut }) => leftOut))
    const recordingOf = (note: NoteAddress): Recording =>
      listed.find(({ sourceIndex, file }) => sourceIndex === note.sourceIndex && file === note.file)!
    return await assemble({ placed, recordings, plan, recordingOf }, databasePath, pool, options)
  } finally {
    await pool.close()
  }
}

async function surveyAll(
  listed: (Recording & { sourceIndex: number })[],
  pool: Pool,
  { onProgress }: BuildOptions,
): Promise<SurveyedRecording[]> {
  const recordings: SurveyedRecording[] = []
  let done = 0
  await pool.each([...listed.entries()], async ([index, recording], jobs) => {
    const { sourceIndex, file, regions } = recording
    onProgress?.((SURVEY_SHARE * done++) / listed.length, file)
    recordings[index] = { sourceIndex, file, ...(await jobs.survey(portableAudio(recording), regions)) }
  })
  return groupBy(recordings, ({ sourceIndex }) => sourceIndex).flatMap(dropStrays)
}

/** Analyses the planned notes, derives the others, and writes the database. */
export async function assemble(
  materials: Materials,
  databasePath: string,
  pool: Pool,
  options: BuildOptions = {},
): Promise<Built> {
  const { placed, recordings, plan } = materials
  const { name, description = '', credits = [] } = placed.recipe
  if (plan.notes.length === 0) {
    const [first] = plan.leftOut
    const example = first
      ? ` (${first.file}: ${first.reason}${plan.leftOut.length > 1 ? `; and ${plan.leftOut.length - 1} more` : ''})`
      : ''
    throw new UserError(`"${name}" has no note to build from${example}. Give recordings of single pitched notes.`)
  }
  const recipePaths = recipePathsFor(placed.path, databasePath, options.shipped ?? false)
  const provenance: Provenance = { recipe: placed.recipe, recipePaths, recordings, notes: [], bases: [] }
  const header = await writeDatabase(databasePath, async (draft) => {
    provenance.notes = await analyzeNotes(materials, draft, pool, options)
    provenance.bases = deriveLayers(placed, plan, draft)
    await materials.beforeCommit?.()
    return { about: { name, description, credits, drive: plan.drive }, provenance }
  })
  return { header, provenance, leftOut: plan.leftOut, warnings: plan.warnings }
}

async function analyzeNotes(
  materials: Materials,
  draft: Draft,
  pool: Pool,
  { onProgress }: BuildOptions,
): Promise<BuiltNote[]> {
  const { notes } = materials.plan
  const built: BuiltNote[] = []
  let done = 0
  const keep = (index: number, { markers, analysis }: Analysed): void => {
    const { file, dynamics, attack } = notes[index]
    draft.putTemplate(index, { ...analysis, source: file, dynamics, attack })
    built[index] = { ...notes[index], markers }
    onProgress?.(SURVEY_SHARE + ((1 - SURVEY_SHARE) * ++done) / notes.length, file)
  }
  const fresh: number[] = []
  notes.forEach((note, index) => {
    const earlier = materials.reuse?.(note)
    if (earlier) keep(index, earlier)
    else fresh.push(index)
  })
  await pool.each(
    groupBy(fresh, (index) => `${notes[index].sourceIndex} ${notes[index].file}`),
    async (indexes, jobs) => {
      const recording = materials.recordingOf(notes[indexes[0]])
      const results = await jobs.analyze(
        portableAudio(recording),
        recording.regions,
        indexes.map((index) => notes[index].order),
      )
      results.forEach((result, position) => keep(indexes[position], result))
    },
  )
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
    const layer = (field: 'from' | 'like', name: Layer): number[] => {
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
