// What a composer does to the notes of one track. Notes that an edit leaves alone stay the same objects.
import { clamp } from '../dsp/math.js'
import { joinCurves, sliceCurves } from './edit-curves.js'
import { byStart, lengthSeconds } from './notes.js'
import type { Curves, Note, Score } from './score.js'

/** A track's notes, and those that the next edit applies to. An edit that changes nothing returns the same one. */
export interface Selection {
  readonly notes: readonly Note[]
  readonly chosen: ReadonlySet<Note>
}

/** Gives each time a new one, in the same order. A move along a swung grid is no fixed number of seconds. */
export type Retime = (seconds: number) => number

export const HIGHEST_KEY = 127
/** About the shortest note in which a pitch is heard. */
export const SHORTEST_NOTE_SECONDS = 0.03
/** Above 0, so that an effort curve keeps its shape however soft it is made. */
const SOFTEST_FORCE = 0.02
/** Times this close are one moment, whatever rounding they have been through. */
const SAME_MOMENT_SECONDS = 1e-6

export const chosenNotes = ({ notes, chosen }: Selection): Note[] => notes.filter((note) => chosen.has(note))

const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity)
const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity)
const momentOf = (seconds: number): number => Math.round(seconds / SAME_MOMENT_SECONDS)

/** From the first start to the last end. */
export function spanOf(notes: readonly Note[]): { startSeconds: number; endSeconds: number } {
  return {
    startSeconds: least(notes.map((note) => note.startSeconds)),
    endSeconds: most(notes.map((note) => note.endSeconds)),
  }
}

/** Puts the notes in order, and ends any slur that has lost the note that it came from. */
function arranged(others: readonly Note[], chosen: readonly Note[]): Selection {
  const all = [...others, ...chosen].sort((a, b) => byStart(a, b) || a.key - b.key)
  const ends = new Set(all.map((note) => momentOf(note.endSeconds)))
  const isAdrift = (note: Note): boolean => note.slurred && !ends.has(momentOf(note.startSeconds))
  const notes = all.map((note) => (isAdrift(note) ? { ...note, slurred: false } : note))
  const wasChosen = new Set(chosen)
  return { notes, chosen: new Set(notes.filter((_, index) => wasChosen.has(all[index]))) }
}

/** Replaces the chosen notes with others, which are then the chosen ones. */
export function replaceNotes(selection: Selection, replacements: readonly Note[]): Selection {
  const before = chosenNotes(selection)
  const isSame = (note: Note, index: number): boolean =>
    (Object.keys(note) as (keyof Note)[]).every((field) => note[field] === before[index][field])
  if (replacements.length === before.length && replacements.every(isSame)) return selection
  return arranged(selection.notes.filter((note) => !selection.chosen.has(note)), replacements)
}

export function addNotes({ notes }: Selection, added: readonly Note[]): Selection {
  return arranged(notes, added)
}

export function deleteNotes(selection: Selection): Selection {
  return replaceNotes(selection, [])
}

/** Moves the notes as a group, which stops at time 0 and at the ends of the keyboard. */
export function moveNotes(selection: Selection, semitones: number, retime: Retime = (seconds) => seconds): Selection {
  const notes = chosenNotes(selection)
  const keys = notes.map((note) => note.key)
  const step = clamp(semitones, -least(keys), HIGHEST_KEY - most(keys))
  const overshootSeconds = Math.min(0, retime(spanOf(notes).startSeconds))
  return replaceNotes(selection, notes.map((note) => ({
    ...note,
    key: note.key + step,
    startSeconds: retime(note.startSeconds) - overshootSeconds,
    endSeconds: retime(note.endSeconds) - overshootSeconds,
  })))
}

/** Moves one edge of each note. Slurred notes share an edge, so the neighbour gives way or follows. */
export function resizeNotes(selection: Selection, edge: 'startSeconds' | 'endSeconds', retime: Retime): Selection {
  const isEnd = edge === 'endSeconds'
  const farEdge = isEnd ? 'startSeconds' : 'endSeconds'
  const byFarEdge = new Map(selection.notes.map((note) => [momentOf(note[farEdge]), note]))
  const changed = new Map<Note, Note>()
  const latest = (note: Note): Note => changed.get(note) ?? note
  for (const note of chosenNotes(selection)) {
    const touching = byFarEdge.get(momentOf(note[edge]))
    const neighbour = touching && (isEnd ? touching : note).slurred ? touching : undefined
    const [earlier, later] = isEnd ? [note, neighbour] : [neighbour, note]
    const earliest = earlier ? latest(earlier).startSeconds + SHORTEST_NOTE_SECONDS : 0
    const last = later ? latest(later).endSeconds - SHORTEST_NOTE_SECONDS : Infinity
    const seconds = clamp(retime(note[edge]), earliest, last)
    if (earliest > last || seconds === note[edge]) continue
    if (earlier) changed.set(earlier, { ...latest(earlier), endSeconds: seconds })
    if (later) changed.set(later, { ...latest(later), startSeconds: seconds })
  }
  if (changed.size === 0) return selection
  const others = selection.notes.filter((note) => !selection.chosen.has(note))
  return arranged(others.map(latest), chosenNotes(selection).map(latest))
}

function sliceNote(note: Note, startSeconds: number, endSeconds: number): Note {
  const placeAt = (seconds: number): number => (seconds - note.startSeconds) / lengthSeconds(note)
  const curves = sliceCurves(note.curves, placeAt(startSeconds), placeAt(endSeconds))
  const peakOf = ({ effort }: Curves): number => Math.max(SOFTEST_FORCE, most(effort?.values ?? []))
  const force = (note.force * peakOf(curves)) / peakOf(note.curves)
  return { ...note, startSeconds, endSeconds, curves, force, centreSemitones: undefined }
}

/** Cuts each note in two at `seconds` if that is inside it, or else in half. The second is tongued or plucked anew. */
export function splitNotes(selection: Selection, seconds: number): Selection {
  return replaceNotes(selection, chosenNotes(selection).flatMap((note) => {
    const fits = (cut: number): boolean =>
      Math.min(cut - note.startSeconds, note.endSeconds - cut) >= SHORTEST_NOTE_SECONDS
    const cut = [seconds, note.startSeconds + lengthSeconds(note) / 2].find(fits)
    if (cut === undefined) return [note]
    return [sliceNote(note, note.startSeconds, cut), { ...sliceNote(note, cut, note.endSeconds), slurred: false }]
  }))
}

/** Makes one note of the chosen ones, on the key of the longest. A note chosen alone is joined to the next. */
export function joinNotes(selection: Selection): Selection {
  const parts = chosenNotes(selection)
  const next = parts.length === 1 && selection.notes.find((note) => note.startSeconds > parts[0].startSeconds)
  if (next) parts.push(next)
  if (parts.length < 2) return selection
  const { key, centreSemitones } = parts.reduce((a, b) => (lengthSeconds(b) > lengthSeconds(a) ? b : a))
  const { endSeconds } = spanOf(parts)
  const force = most(parts.map((note) => note.force))
  const joined = { ...parts[0], key, centreSemitones, endSeconds, force, curves: joinCurves(parts, key, endSeconds) }
  return replaceNotes({ notes: selection.notes, chosen: new Set(parts) }, [joined])
}

/** Gives each note a new force, and scales its effort with it. */
export function setForce(selection: Selection, forceOf: (force: number) => number): Selection {
  return replaceNotes(selection, chosenNotes(selection).map((note) => {
    const force = clamp(forceOf(note.force), SOFTEST_FORCE, 1)
    const { effort } = note.curves
    if (!effort || force === note.force) return { ...note, force }
    const values = effort.values.map((value) => (note.force > 0 ? Math.min(1, (value * force) / note.force) : force))
    return { ...note, force, curves: { ...note.curves, effort: { ...effort, values } } }
  }))
}

/** Slurs each note to the one before, which is lengthened to meet it. If all are slurred already, it tongues them. */
export function toggleSlur(selection: Selection): Selection {
  const { notes, chosen } = selection
  const follows = (index: number): boolean =>
    index > 0 && chosen.has(notes[index]) && notes[index].startSeconds > notes[index - 1].startSeconds
  const slurred = notes.some((note, index) => follows(index) && !note.slurred)
  if (!notes.some((_, index) => follows(index))) return selection
  const changed = notes.map((note, index) => {
    const met = slurred && follows(index + 1) ? { ...note, endSeconds: notes[index + 1].startSeconds } : note
    return follows(index) ? { ...met, slurred } : met
  })
  const isChosen = (_: Note, index: number): boolean => chosen.has(notes[index])
  return arranged(changed.filter((note, index) => !isChosen(note, index)), changed.filter(isChosen))
}

/** The score with other notes in one track, and long enough for them. Whatever else it and its tracks hold is kept. */
export function withTrackNotes<Whole extends Score>(score: Whole, index: number, notes: readonly Note[]): Whole {
  if (score.tracks[index].notes === notes) return score
  const tracks = score.tracks.with(index, { ...score.tracks[index], notes })
  return { ...score, tracks, seconds: Math.max(score.seconds, spanOf(notes).endSeconds) }
}
