// Joins what was found in the recordings with what the recipe says. The recipe wins.
import { median } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import { type Drive, driveSchema } from '../instrument/drive.js'
import { MARKER_NAMES, type Markers } from './analysis/markers.js'
import { type CheckedEntry, matchEntries } from './entries.js'
import type { FoundNote, JobOrder, SurveyedRecording } from './jobs.js'
import { type NoteLabels, labelNotes } from './labels.js'
import type { NoteAddress, NoteEdit, PlacedRecipe, Recipe, Source } from './recipe.js'
import type { LeftOut } from './sources/recording.js'
import { noteTitle } from './wording.js'

export interface PlannedNote extends NoteAddress, NoteLabels {
  order: JobOrder
  /** The recipe's markers for it lie past the end of its recording, and are not followed. */
  hasStaleMarkers?: boolean
}

export interface Plan {
  drive: Drive
  /** In order of pitch, dynamics and attack. */
  notes: PlannedNote[]
  /** Those that the recipe leaves out, as they would be if it did not. */
  skipped: PlannedNote[]
  leftOut: LeftOut[]
  warnings: string[]
}

/** A note before the instrument's excitation is known. */
type Candidate = Omit<PlannedNote, 'order'> & { order: Omit<JobOrder, 'excitation'>; skip?: boolean }

/** For a note that only the recipe knows of. */
const USUAL_LABELS: NoteLabels = { dynamics: 0.6, attack: 0.3 }
/** Most singing lies within a fifth of this key. */
const SUNG_KEY = 59
/** More than twelve, so that only an instrument that lies well away from the voice is moved. */
const SEMITONES_PER_OCTAVE_MOVED = 16

export function planInstrument(placed: PlacedRecipe, recordings: SurveyedRecording[]): Plan {
  const { recipe } = placed
  const leftOut: LeftOut[] = [], warnings: string[] = []
  const candidates = recipe.sources.flatMap((source, sourceIndex) => {
    const own = recordings.filter((recording) => recording.sourceIndex === sourceIndex)
    const { matched, ...entries } = matchEntries(placed, sourceIndex, own)
    leftOut.push(...entries.leftOut)
    warnings.push(...entries.warnings)
    const labels = labelNotes(
      own.flatMap(({ file, notes }) => notes.map((finding) => ({ file, finding, velocity: finding.velocity }))),
    )
    return own.flatMap((recording) =>
      planRecording(source, recording, matched.get(recording)!, labels.splice(0, recording.notes.length), leftOut),
    )
  })
  const keyOf = ({ order }: Candidate): number => Math.round(hzToKey(order.pitchHz))
  candidates.sort((a, b) => keyOf(a) - keyOf(b) || a.dynamics - b.dynamics || a.attack - b.attack)
  const drive = chooseDrive(recipe, candidates.filter(({ skip }) => !skip), recordings)
  const plan: Plan = { drive, notes: [], skipped: [], leftOut, warnings }
  for (const { skip, order, ...note } of candidates) {
    plan[skip ? 'skipped' : 'notes'].push({ ...note, order: { ...order, excitation: drive.excitation } })
  }
  return plan
}

function planRecording(
  source: Source,
  recording: SurveyedRecording,
  entries: Map<number, CheckedEntry>,
  labels: NoteLabels[],
  leftOut: LeftOut[],
): Candidate[] {
  const { sourceIndex, file, notes, seconds, reason } = recording
  const parts = new Set([...notes.map((_, index) => index + 1), ...entries.keys()])
  if (parts.size === 0) leftOut.push({ file, reason: reason ?? 'it holds no note' })
  return [...parts].flatMap((part) => {
    const entry: CheckedEntry = entries.get(part) ?? {}
    const found = notes.at(part - 1)
    if (entry.skip) leftOut.push({ file: noteTitle({ file, part }), reason: 'the recipe skips it' })
    const pitchHz = entry.pitchHz ?? found?.pitchHz
    if (pitchHz === undefined) return []
    const { dynamics, attack } = labels.at(part - 1) ?? USUAL_LABELS
    const span = found ?? { fromSeconds: 0, toSeconds: seconds }
    const isEdited = entry.pitchHz !== undefined || MARKER_NAMES.some((name) => entry[name] !== undefined)
    const order = {
      span: { fromSeconds: span.fromSeconds, toSeconds: span.toSeconds },
      pitchHz,
      given: givenMarkers(source, entry, found),
      ...(found && isEdited && { unedited: { pitchHz: found.pitchHz, given: givenMarkers(source, {}, found) } }),
    }
    return {
      sourceIndex,
      file,
      part,
      dynamics: entry.dynamics ?? source.dynamics ?? dynamics,
      attack: entry.attack ?? source.attack ?? attack,
      order,
      skip: entry.skip,
      hasStaleMarkers: entry.hasStaleMarkers,
    }
  })
}

function givenMarkers(source: Source, entry: NoteEdit, found: FoundNote | undefined): Partial<Markers> {
  const given: Partial<Markers> = Object.fromEntries(
    MARKER_NAMES.filter((name) => entry[name] !== undefined).map((name) => [name, entry[name]]),
  )
  if (source.recordedReleases === false) given.releaseSeconds ??= null
  const loop = source.embeddedLoops === false ? undefined : found?.loop
  if (!loop || (given.loopStartSeconds ?? given.loopEndSeconds) !== undefined) return given
  const fits =
    loop.fromSeconds >= (given.startSeconds ?? 0) &&
    loop.toSeconds <= (given.releaseSeconds ?? given.endSeconds ?? Infinity)
  return fits ? { ...given, loopStartSeconds: loop.fromSeconds, loopEndSeconds: loop.toSeconds } : given
}

function chooseDrive({ drive }: Recipe, notes: Candidate[], recordings: SurveyedRecording[]): Drive {
  const found = recordings.flatMap((recording) => recording.notes)
  const excitation =
    drive?.excitation ?? (2 * found.filter(({ decays }) => decays).length > found.length ? 'plucked' : 'blown')
  const middleKey = median(notes.map(({ order }) => hzToKey(order.pitchHz))) || SUNG_KEY
  return driveSchema.parse({
    ...drive,
    excitation,
    // Adding 0 turns -0 into 0.
    octave: drive?.octave ?? Math.trunc((middleKey - SUNG_KEY) / SEMITONES_PER_OCTAVE_MOVED) + 0,
    // A string's spectrum is set by where it is plucked as much as by its body.
    shapeFollowsPitch: drive?.shapeFollowsPitch ?? (excitation === 'plucked' ? 0.6 : 0),
  })
}
