// Joins what was found in the recordings with what the recipe says. The recipe wins.
import { median } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import { type Drive, driveSchema } from '../instrument/drive.js'
import { MARKER_NAMES, type Markers } from './analysis/markers.js'
import { matchEntries } from './entries.js'
import type { FoundNote, Order, Surveyed } from './jobs.js'
import { type Labels, labelNotes } from './labels.js'
import type { PlacedRecipe } from '../node/builder/recipe-file.js'
import type { NoteAddress, NoteEdit, Recipe, Source } from './recipe.js'
import type { LeftOut } from './sources/recording.js'

export type SurveyedRecording = Surveyed & { sourceIndex: number; file: string }
export type PlannedNote = NoteAddress & Labels & { order: Order }

export interface Plan {
  drive: Drive
  /** In order of pitch, dynamics and attack. */
  notes: PlannedNote[]
  leftOut: LeftOut[]
  warnings: string[]
}

/** A note before the instrument's excitation is known. */
type Candidate = NoteAddress & Labels & Omit<Order, 'excitation'>

/** For a note that only the recipe knows of. */
const USUAL_LABELS: Labels = { dynamics: 0.6, attack: 0.3 }
/** Most singing lies within a fifth of this key. */
const SUNG_KEY = 59
/** More than twelve, so that only an instrument that lies well away from the voice is moved. */
const SEMITONES_PER_OCTAVE_MOVED = 16

export function planInstrument(placed: PlacedRecipe, recordings: SurveyedRecording[]): Plan {
  const { recipe } = placed
  const leftOut: LeftOut[] = [], warnings: string[] = []
  const candidates = recipe.sources.flatMap((source, sourceIndex) => {
    const own = recordings.filter((recording) => recording.sourceIndex === sourceIndex)
    const { matched, gone, idleSkips } = matchEntries(placed, sourceIndex, own)
    leftOut.push(...gone)
    warnings.push(...idleSkips)
    const labels = labelNotes(
      own.flatMap(({ file, notes }) => notes.map((finding) => ({ file, finding, velocity: finding.velocity }))),
    )
    return own.flatMap((recording) =>
      planRecording(source, recording, matched.get(recording)!, labels.splice(0, recording.notes.length), leftOut),
    )
  })
  const drive = chooseDrive(recipe, candidates, recordings)
  const notes = candidates.map(({ span, pitchHz, given, ...note }) => ({
    ...note,
    order: { span, pitchHz, given, excitation: drive.excitation },
  }))
  const keyOf = (note: PlannedNote): number => Math.round(hzToKey(note.order.pitchHz))
  notes.sort((a, b) => keyOf(a) - keyOf(b) || a.dynamics - b.dynamics || a.attack - b.attack)
  return { drive, notes, leftOut, warnings }
}

function planRecording(
  source: Source,
  recording: SurveyedRecording,
  entries: Map<number, NoteEdit>,
  labels: Labels[],
  leftOut: LeftOut[],
): Candidate[] {
  const { sourceIndex, file, notes, seconds, reason } = recording
  const parts = new Set([...notes.map((_, index) => index + 1), ...entries.keys()])
  if (parts.size === 0) leftOut.push({ file, reason: reason ?? 'it holds no note' })
  return [...parts].flatMap((part) => {
    const entry: NoteEdit = entries.get(part) ?? {}
    if (entry.skip) {
      leftOut.push({ file: parts.size > 1 ? `${file} (part ${part})` : file, reason: 'the recipe skips it' })
      return []
    }
    const found = notes.at(part - 1)
    const { dynamics, attack } = labels.at(part - 1) ?? USUAL_LABELS
    return [
      {
        sourceIndex,
        file,
        part,
        dynamics: entry.dynamics ?? source.dynamics ?? dynamics,
        attack: entry.attack ?? source.attack ?? attack,
        pitchHz: entry.pitchHz ?? found.pitchHz,
        span: { fromSeconds: found?.fromSeconds ?? 0, toSeconds: found?.toSeconds ?? seconds },
        given: givenMarkers(source, entry, found),
      },
    ]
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
  const middleKey = median(notes.map(({ pitchHz }) => hzToKey(pitchHz))) || SUNG_KEY
  return driveSchema.parse({
    ...drive,
    excitation,
    // Adding 0 turns -0 into 0.
    octave: drive?.octave ?? Math.trunc((middleKey - SUNG_KEY) / SEMITONES_PER_OCTAVE_MOVED) + 0,
    // A string's spectrum is set by where it is plucked as much as by its body.
    shapeFollowsPitch: drive?.shapeFollowsPitch ?? (excitation === 'plucked' ? 0.6 : 0),
  })
}
