// Joins what was found in the recordings with what the recipe says. The recipe wins.
import { median } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import { UserError } from '../errors.js'
import { type Drive, driveSchema } from '../instrument/drive.js'
import { closest } from '../io/suggest.js'
import { MARKER_NAMES, type Markers } from './analysis/markers.js'
import type { FoundNote, Order, Surveyed } from './jobs.js'
import { type Labels, labelNotes } from './labels.js'
import type { PlacedRecipe } from './recipe-file.js'
import { type NoteAddress, type NoteEdit, type NoteEntry, type Recipe, SIDECAR, type Source, sameFile } from './recipe.js'
import type { LeftOut } from './sources/recording.js'

export type SurveyedRecording = Surveyed & { sourceIndex: number; file: string }
export type PlannedNote = NoteAddress & Labels & { order: Order }

export interface Plan {
  drive: Drive
  /** In order of pitch, dynamics and attack. */
  notes: PlannedNote[]
  leftOut: LeftOut[]
}

/** A note before the instrument's excitation is known. */
type Candidate = NoteAddress & Labels & Omit<Order, 'excitation'>

/** For a note that only the recipe knows of. */
const USUAL_LABELS: Labels = { dynamics: 0.6, attack: 0.3 }
/** Less than this holds too few periods to analyse. */
const SHORTEST_NOTE_SECONDS = 0.05
/** Most singing lies within a fifth of this key. */
const SUNG_KEY = 59

export function planInstrument({ recipe, path }: PlacedRecipe, recordings: SurveyedRecording[]): Plan {
  const leftOut: LeftOut[] = []
  const candidates = recipe.sources.flatMap((source, sourceIndex) => {
    const own = recordings.filter((recording) => recording.sourceIndex === sourceIndex)
    const mistake = (entry: number, field: string, problem: string): UserError =>
      new UserError(`The recipe ${path}: "sources[${sourceIndex}].notes[${entry}].${field}" ${problem}`)
    // A folder means what is in it now, so an edit to a recording that has since been deleted is no mistake.
    const isGone = (entry: { file: string }): boolean => !own.some(({ file }) => sameFile(file, entry.file))
    const gone = path.endsWith(SIDECAR) ? (source.notes ?? []).filter(isGone) : []
    leftOut.push(...gone.map(({ file }) => ({ file, reason: 'the recipe names it, but it is missing' })))
    const entries = (source.notes ?? []).map((entry) => (gone.includes(entry) ? { ...entry, skip: true } : entry))
    checkEntries(entries, own, mistake)
    const labels = labelNotes(own.flatMap(({ file, notes }) => notes.map((finding) => ({ file, finding, velocity: finding.velocity }))))
    return own.flatMap((recording) => planRecording(source, recording, labels.splice(0, recording.notes.length), leftOut))
  })
  const drive = chooseDrive(recipe, candidates, recordings)
  const notes = candidates.map(({ span, pitchHz, given, ...note }) => ({ ...note, order: { span, pitchHz, given, excitation: drive.excitation } }))
  const keyOf = (note: PlannedNote): number => Math.round(hzToKey(note.order.pitchHz))
  notes.sort((a, b) => keyOf(a) - keyOf(b) || a.dynamics - b.dynamics || a.attack - b.attack)
  return { drive, notes, leftOut }
}

function checkEntries(notes: NoteEntry[], recordings: SurveyedRecording[], mistake: (entry: number, field: string, problem: string) => Error): void {
  notes.forEach((entry, index) => {
    const part = entry.part ?? 1
    const first = notes.findIndex((other) => sameFile(other.file, entry.file) && (other.part ?? 1) === part)
    if (first < index) throw mistake(index, 'file', `repeats notes[${first}]. Join the two, or give each its "part".`)
    if (entry.skip) return
    const recording = recordings.find(({ file }) => sameFile(file, entry.file))
    if (!recording) {
      const meant = closest(entry.file, recordings.map(({ file }) => file))
      throw mistake(index, 'file', `names "${entry.file}", which is missing. ${meant ? `Did you mean "${meant}"?` : 'Put it back, or remove the entry.'}`)
    }
    if (recording.seconds === 0) return
    const found = recording.notes.at(part - 1)
    if (!found && entry.pitchHz === undefined) {
      throw mistake(index, 'pitchHz', `is needed, since no note ${part} was found in "${entry.file}". Add it, or set "skip".`)
    }
    const late = MARKER_NAMES.find((name) => (entry[name] ?? 0) > recording.seconds + 0.001)
    if (late) throw mistake(index, late, `is past the end of "${entry.file}". Keep it within ${recording.seconds.toFixed(3)}.`)
    if ((entry.endSeconds ?? recording.seconds) - (entry.startSeconds ?? found?.fromSeconds ?? 0) < SHORTEST_NOTE_SECONDS) {
      throw mistake(index, entry.endSeconds === undefined ? 'startSeconds' : 'endSeconds', `leaves a note of under ${SHORTEST_NOTE_SECONDS} s. Lengthen it.`)
    }
  })
}

function planRecording(source: Source, recording: SurveyedRecording, labels: Labels[], leftOut: LeftOut[]): Candidate[] {
  const { sourceIndex, file, notes, seconds, reason } = recording
  const entries = source.notes?.filter((entry) => seconds > 0 && sameFile(entry.file, file)) ?? []
  const parts = new Set([...notes.map((_, index) => index + 1), ...entries.map((entry) => entry.part ?? 1)])
  if (parts.size === 0) leftOut.push({ file, reason: reason ?? 'it holds no note' })
  return [...parts].flatMap((part) => {
    const entry: NoteEdit = entries.find((candidate) => (candidate.part ?? 1) === part) ?? {}
    if (entry.skip) {
      leftOut.push({ file: parts.size > 1 ? `${file} (part ${part})` : file, reason: 'the recipe skips it' })
      return []
    }
    const found = notes.at(part - 1)
    const { dynamics, attack } = labels.at(part - 1) ?? USUAL_LABELS
    return [{
      sourceIndex, file, part,
      dynamics: entry.dynamics ?? source.dynamics ?? dynamics,
      attack: entry.attack ?? source.attack ?? attack,
      pitchHz: entry.pitchHz ?? found!.pitchHz,
      span: { fromSeconds: found?.fromSeconds ?? 0, toSeconds: found?.toSeconds ?? seconds },
      given: givenMarkers(source, entry, found),
    }]
  })
}

function givenMarkers(source: Source, entry: NoteEdit, found: FoundNote | undefined): Partial<Markers> {
  const given: Partial<Markers> = Object.fromEntries(MARKER_NAMES.filter((name) => entry[name] !== undefined).map((name) => [name, entry[name]]))
  if (source.recordedReleases === false) given.releaseSeconds ??= null
  const loop = source.embeddedLoops === false ? undefined : found?.loop
  if (!loop || (given.loopStartSeconds ?? given.loopEndSeconds) !== undefined) return given
  const fits = loop.fromSeconds >= (given.startSeconds ?? 0) && loop.toSeconds <= (given.releaseSeconds ?? given.endSeconds ?? Infinity)
  return fits ? { ...given, loopStartSeconds: loop.fromSeconds, loopEndSeconds: loop.toSeconds } : given
}

function chooseDrive({ drive }: Recipe, notes: Candidate[], recordings: SurveyedRecording[]): Drive {
  const found = recordings.flatMap((recording) => recording.notes)
  const excitation = drive?.excitation ?? (2 * found.filter(({ decays }) => decays).length > found.length ? 'plucked' : 'blown')
  const middleKey = median(notes.map(({ pitchHz }) => hzToKey(pitchHz))) || SUNG_KEY
  return driveSchema.parse({
    ...drive,
    excitation,
    // Only an instrument that lies well away from the voice is moved.
    octave: drive?.octave ?? Math.trunc((middleKey - SUNG_KEY) / 16) + 0,
    // A string's spectrum is set by where it is plucked as much as by its body.
    shapeFollowsPitch: drive?.shapeFollowsPitch ?? (excitation === 'plucked' ? 0.6 : 0),
  })
}
