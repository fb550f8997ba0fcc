// A recipe's entries for single notes, checked against the recordings that they name.
import { UserError } from '../errors.js'
import { closest } from '../formats/suggest.js'
import { MARKER_NAMES } from './analysis/markers.js'
import type { SurveyedRecording } from './plan.js'
import type { PlacedRecipe } from '../node/builder/recipe-file.js'
import { type NoteEntry, SIDECAR, fileKey } from './recipe.js'
import type { LeftOut } from './sources/recording.js'

/** Less than this holds too few periods to analyse. */
const SHORTEST_NOTE_SECONDS = 0.05

export interface Entries {
  /** By recording, then by part. */
  matched: Map<SurveyedRecording, Map<number, NoteEntry>>
  /** Entries that name no recording, and are no reason to stop. */
  gone: LeftOut[]
  /** A line for each `skip` of a file that is not there: misspelt, it would leave the note in. */
  idleSkips: string[]
}

interface Mistake {
  field: string
  problem: string
}

/** Throws at the first entry that cannot be followed, naming its field. */
export function matchEntries(placed: PlacedRecipe, sourceIndex: number, recordings: SurveyedRecording[]): Entries {
  const byFile = new Map(recordings.map((recording) => [fileKey(recording.file), recording]))
  const matched: Entries['matched'] = new Map(recordings.map((recording) => [recording, new Map<number, NoteEntry>()]))
  const gone: LeftOut[] = []
  // A folder means what is in it now, so an edit to a recording that has since been deleted is no mistake.
  const forgiving = placed.path.endsWith(SIDECAR)
  const idleSkips: string[] = []
  const name = (index: number, field: string): string =>
    `The recipe ${placed.path}: "sources[${sourceIndex}].notes[${index}].${field}"`
  placed.recipe.sources[sourceIndex].notes?.forEach((entry, index) => {
    const refuse = ({ field, problem }: Mistake): UserError => new UserError(`${name(index, field)} ${problem}`)
    const recording = byFile.get(fileKey(entry.file))
    if (!recording) {
      if (!forgiving && !entry.skip) throw refuse(missingFile(entry, [...byFile.keys()]))
      if (!entry.skip) gone.push({ file: entry.file, reason: 'the recipe names it, but it is missing' })
      else if (!forgiving) idleSkips.push(`${name(index, 'file')} ${missingFile(entry, [...byFile.keys()]).problem}`)
      return
    }
    const parts = matched.get(recording)!
    const part = entry.part ?? 1
    if (parts.has(part)) throw refuse({ field: 'file', problem: 'is repeated. Join the two, or give each its "part".' })
    // An unreadable file is left out with its own reason.
    if (recording.seconds === 0) return
    const mistake = entry.skip ? undefined : findMistake(entry, part, recording)
    if (mistake) throw refuse(mistake)
    parts.set(part, entry)
  })
  return { matched, gone, idleSkips }
}

function missingFile({ file }: NoteEntry, files: string[]): Mistake {
  const meant = closest(file, files)
  const advice = meant ? `Did you mean "${meant}"?` : 'Put it back, or remove the entry.'
  return { field: 'file', problem: `names "${file}", which is missing. ${advice}` }
}

function findMistake(entry: NoteEntry, part: number, { file, notes, seconds }: SurveyedRecording): Mistake | undefined {
  const found = notes.at(part - 1)
  if (!found && entry.pitchHz === undefined) {
    const problem = `is needed, since no note ${part} was found in "${file}". Add it, or set "skip".`
    return { field: 'pitchHz', problem }
  }
  // The message gives the length to a millisecond, and that figure must pass.
  const late = MARKER_NAMES.find((name) => (entry[name] ?? 0) > seconds + 0.001)
  if (late) return { field: late, problem: `is past the end of "${file}". Keep it within ${seconds.toFixed(3)}.` }
  const lengthSeconds = (entry.endSeconds ?? seconds) - (entry.startSeconds ?? found?.fromSeconds ?? 0)
  if (lengthSeconds >= SHORTEST_NOTE_SECONDS) return undefined
  const field = entry.endSeconds === undefined ? 'startSeconds' : 'endSeconds'
  return { field, problem: `leaves a note of under ${SHORTEST_NOTE_SECONDS} s. Lengthen it.` }
}
