// A build goes through the recordings twice: once to find the notes and compare them, and once to analyse them.
import type { Analysed, SurveyedRecording } from '../../builder/jobs.js'
import { groupBy } from '../../builder/labels.js'
import type { PlannedNote } from '../../builder/plan.js'
import { recordingId } from '../../builder/recipe.js'
import { dropStrays } from '../../builder/strays.js'
import { inputOf } from './jobs.js'
import type { Pool } from './pool.js'
import type { SourcedRecording } from './sources.js'

/**
 * Finds the notes of each recording.
 * @param known Gives an earlier survey that still holds.
 */
export async function surveyAll(
  listed: SourcedRecording[],
  pool: Pool,
  { known, onStart }: {
    known?: (recording: SourcedRecording) => SurveyedRecording | undefined
    onStart?: (file: string) => void
  },
): Promise<SurveyedRecording[]> {
  const earlier = listed.map((recording) => known?.(recording))
  const surveys = [...earlier] as SurveyedRecording[]
  await pool.each([...listed.keys()].filter((index) => !earlier[index]), (index, jobs) => {
    const { sourceIndex, file, fingerprint } = listed[index]
    onStart?.(file)
    return jobs.survey(inputOf(listed[index]), (found) => {
      surveys[index] = { sourceIndex, file, fingerprint, ...found }
    })
  })
  // An earlier survey has lost its strays already, and a second sifting could renumber its notes.
  const sifted = groupBy(surveys, ({ sourceIndex }) => sourceIndex).flatMap(dropStrays)
  return sifted.map((recording, index) => earlier[index] ?? recording)
}

/** Analyses notes, with one reading of each recording. Each result goes to `keep` as soon as it is made. */
export function analyzeAll(
  notes: PlannedNote[],
  recordingOf: (note: PlannedNote) => SourcedRecording,
  pool: Pool,
  keep: (note: PlannedNote, analysed: Analysed) => void,
): Promise<void> {
  return pool.each(groupBy(notes, recordingId), (own, jobs) => {
    const input = { ...inputOf(recordingOf(own[0])), orders: own.map(({ order }) => order) }
    return jobs.analyze(input, ([index, analysed]) => keep(own[index], analysed))
  })
}
