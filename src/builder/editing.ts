// From what a designer did to a note, to what its recipe has to say.
import { UserError } from '../errors.js'
import { MARKER_NAMES, MARKER_TITLES, findDisorder } from './analysis/markers.js'
import type { EditableNote } from './editor-messages.js'
import { SHORTEST_NOTE_SECONDS, findLateMarker } from './entries.js'
import { type EntryChange, type NoteAddress, recordingId } from './recipe.js'
import { noteTitle } from './wording.js'

export const idOf = (note: NoteAddress): string => `${recordingId(note)}:${note.part}`

/** The values of an edit that differ from what was shown. It throws, naming the sample, if they cannot be built. */
export function toRecipeEdit(shown: EditableNote, edit: EntryChange, recordingSeconds: number): EntryChange {
  const refuse = (problem: string): UserError =>
    new UserError(`${noteTitle({ file: shown.source, part: shown.part })}: ${problem}`)
  const markers = edit.findMarkers ? shown.foundMarkers : {}
  const before: EditableNote & EntryChange = { ...shown, ...markers, findMarkers: false }
  const change: EntryChange = Object.fromEntries(
    Object.entries(edit).filter(([name, value]) => value !== undefined && value !== before[name as keyof EntryChange]),
  )
  if (shown.derived && Object.keys(change).length > 0) {
    throw refuse('this template is derived. Edit the recorded one, or "derive" in the recipe.')
  }
  if (!MARKER_NAMES.some((name) => name in change)) return change

  const after = { ...before, ...change }
  const late = findLateMarker(after, recordingSeconds)
  if (late) throw refuse(`${MARKER_TITLES[late]} is past the end. Keep it within ${recordingSeconds.toFixed(3)} s.`)
  const [early, other] = findDisorder(after)?.map((name) => MARKER_TITLES[name]) ?? []
  if (early) throw refuse(`${early} must not come before ${other}.`)
  if (after.endSeconds - after.startSeconds < SHORTEST_NOTE_SECONDS) throw refuse('Start and End are too close.')
  // While stale markers stay in the entry, none of its markers is followed.
  return shown.hasStaleMarkers ? { ...change, findMarkers: true } : change
}
