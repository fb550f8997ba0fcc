// A recipe's entries for single notes, checked against the recordings that they name.
import { UserError } from '../errors.js'
import { closest } from '../formats/suggest.js'
import { MARKER_NAMES, MARKER_TITLES, type MarkerName, type Markers } from './analysis/markers.js'
import type { SurveyedRecording } from './jobs.js'
import { type NoteEdit, type NoteEntry, type PlacedRecipe, SIDECAR, fileKey } from './recipe.js'
import type { LeftOut } from './sources/recording.js'
import { noteTitle } from './wording.js'

/** Less than this holds too few periods to analyse. */
export const SHORTEST_NOTE_SECONDS = 0.05

/** An entry that can be followed. Stale markers, which were set for a longer recording, have been taken out. */
export type CheckedEntry = NoteEdit & { hasStaleMarkers?: boolean }

export interface Entries {
  /** By recording, then by part. */
  matched: Map<SurveyedRecording, Map<number, CheckedEntry>>
  /** Entries that name no note, and are no reason to stop. */
  leftOut: LeftOut[]
  warnings: string[]
}

/** The first marker past the end of a recording. Messages give its length to a millisecond, and that figure passes. */
export function findLateMarker(markers: Partial<Markers>, recordingSeconds: number): MarkerName | undefined {
  return MARKER_NAMES.find((name) => (markers[name] ?? 0) > recordingSeconds + 0.001)
}

/** Throws at the first entry that cannot be followed, naming its sample. */
export function matchEntries(placed: PlacedRecipe, sourceIndex: number, recordings: SurveyedRecording[]): Entries {
  const byFile = new Map(recordings.map((recording) => [fileKey(recording.file), recording]))
  const matched: Entries['matched'] = new Map(recordings.map((found) => [found, new Map<number, CheckedEntry>()]))
  const [leftOut, warnings]: [LeftOut[], string[]] = [[], []]
  // A folder means what is in it now, so an edit to a note that has since gone is no mistake.
  const isForgiving = placed.path.endsWith(SIDECAR)
  for (const entry of placed.recipe.sources[sourceIndex].notes ?? []) {
    const { part = 1, skip } = entry
    const about = (problem: string): string => `The recipe ${placed.path} names "${noteTitle(entry)}", ${problem}`
    const lose = (problem: string): void => {
      if (!isForgiving && !skip) throw new UserError(about(problem))
      if (!skip) leftOut.push({ file: noteTitle(entry), reason: 'the recipe names it, but it is missing' })
      // Misspelt, a skip would leave its note in.
      else if (!isForgiving) warnings.push(about(problem))
    }
    const recording = byFile.get(fileKey(entry.file))
    if (!recording) {
      const meant = closest(entry.file, [...byFile.keys()])
      lose(`which is missing. ${meant ? `Did you mean "${meant}"?` : 'Put it back, or remove the entry.'}`)
      continue
    }
    const parts = matched.get(recording)!
    if (parts.has(part)) throw new UserError(about('twice. Join the two, or give each its "part".'))
    // An unreadable file is left out with its own reason.
    if (recording.seconds === 0) continue
    const found = recording.notes.at(part - 1)
    const late = findLateMarker(entry, recording.seconds)
    if (!found && !skip && (late || entry.pitchHz === undefined)) {
      if (late) leftOut.push({ file: noteTitle(entry), reason: 'the recipe marks it past the end of its recording' })
      else lose('but no such note was found. Give its "pitchHz", or set "skip".')
    } else if (late) {
      if (!skip) warnings.push(staleWarning(entry, late, recording.seconds))
      const { pitchHz, dynamics, attack } = entry
      parts.set(part, { skip, pitchHz: found && pitchHz, dynamics, attack, hasStaleMarkers: true })
    } else {
      const seconds = (entry.endSeconds ?? recording.seconds) - (entry.startSeconds ?? found?.fromSeconds ?? 0)
      const isTooShort = seconds < SHORTEST_NOTE_SECONDS
      if (isTooShort && !skip) {
        throw new UserError(about(`and marks under ${SHORTEST_NOTE_SECONDS} s of it. Mark more.`))
      }
      parts.set(part, isTooShort ? { skip } : entry)
    }
  }
  return { matched, leftOut, warnings }
}

function staleWarning(entry: NoteEntry, late: MarkerName, seconds: number): string {
  return `${noteTitle(entry)} is ${seconds.toFixed(3)} s long, but the recipe has its ${MARKER_TITLES[late]} at ` +
    `${entry[late]} s, so its markers were found afresh. To keep those, choose "Find markers again" in db edit.`
}
