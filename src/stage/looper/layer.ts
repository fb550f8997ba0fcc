// A layer of the looper is data: a Score of its notes and its drums, with the sound that plays it.
import { patternOf } from '../../drums/pattern.js'
import type { Lineup } from '../../engine/lineup.js'
import { DEFAULT_SETTINGS, type Settings } from '../../engine/settings.js'
import { EMPTY_PROJECT, type Project, projectTrack } from '../../formats/project-model.js'
import type { Instrument } from '../../instrument/instrument.js'
import { partOf } from '../../player/part.js'
import { Grid, snapToGrid } from '../../score/grid.js'
import { transposed } from '../../score/key.js'
import { retimed, withNotes } from '../../score/notes.js'
import type { Curve, Curves, Note, Score, Track } from '../../score/score.js'
import { GRID_BEATS } from '../../score/settings.js'
import { type AllowedNotes, snapToScale } from '../../score/tuning.js'
import { LAYER_LINES, type Loop } from '../audio/orders.js'
import type { SettingName } from '../messages.js'

/** Only pitch and effort move quickly. Fewer values of the rest take the audio thread less time to receive. */
const QUICK_CURVES = ['bendSemitones', 'effort']
const SLOW_CURVE_STEP = 8
/** Rounding must not let a note that is a whole lap after the first count as within the lap. */
const MARGIN_SECONDS = 0.002
/** The fields of a layer that decide its notes. */
const ARRANGEMENT = ['score', 'allowedNotes', 'grid', 'swingPercent'] as const

export interface Layer {
  id: number
  /** Which of the audio thread's engines plays it. */
  slot: number
  /** One lap as it was sung, at one steady tempo. Its first note may begin before 0, and its last may ring on. */
  score: Score
  /** The notes that it snaps to: those in force as it was sung, until it is given a key of its own. */
  allowedNotes: AllowedNotes
  originBeat: number
  fromBeat: number
  muted: boolean
  grid: keyof typeof GRID_BEATS | null
  swingPercent: number
  /** Here `transposeSemitones` moves the sound, and `octave` is always a number. */
  settings: Settings
  lineup: Lineup<Instrument>
}

export const bpmOf = ({ score }: Layer): number => score.tempo[0].bpm
export const beatsOf = (layer: Layer): number => Math.round((16 * layer.score.seconds * bpmOf(layer)) / 60) / 16

/** The layer's notes, in its key and on its grid. */
export function arranged({ score, allowedNotes, grid, swingPercent }: Layer): Score {
  const tuned = snapToScale({ ...score, swingPercent }, allowedNotes)
  const timed = grid === null ? tuned : snapToGrid(tuned, new Grid(score.tempo, GRID_BEATS[grid], swingPercent))
  return withNotes(timed, ({ notes }) =>
    notes.filter(({ startSeconds }) => startSeconds < notes[0].startSeconds + score.seconds - MARGIN_SECONDS),
  )
}

function lightened(note: Note): Note {
  const thinned = ([name, curve]: [string, Curve]): [string, Curve] =>
    QUICK_CURVES.includes(name) || curve.places
      ? [name, curve]
      : [name, { values: curve.values.filter((_, index) => index % SLOW_CURVE_STEP === 0) }]
  const curves: Curves = Object.fromEntries((Object.entries(note.curves) as [string, Curve][]).map(thinned))
  return { ...note, curves }
}

/** @param before The layer as the audio thread has it already. */
export function loopOf(layer: Layer, before?: Layer): Loop {
  const place = { bpm: bpmOf(layer), originBeat: layer.originBeat, fromBeat: layer.muted ? Infinity : layer.fromBeat }
  if (ARRANGEMENT.every((field) => layer[field] === before?.[field])) return place
  const { tracks: [sung, struck], seconds } = withNotes(arranged(layer), ({ notes }) => notes.map(lightened))
  const beats = beatsOf(layer)
  const pattern = patternOf(struck.notes, (at) => beats * (at / seconds - Math.floor(at / seconds)))
  return { ...place, part: { ...partOf(sung, LAYER_LINES), loopSeconds: seconds }, drums: { pattern, beats } }
}

/** The layer's tracks that have notes, at the keys that sound. */
function tracksOf(layer: Layer): Track[] {
  const { octave, transposeSemitones } = layer.settings
  const { tracks } = transposed(arranged(layer), 12 * Number(octave) + transposeSemitones)
  return tracks.filter(({ notes }) => notes.length > 0)
}

/** One of a layer's tracks, repeated to fill these beats, with its times at this tempo. */
function notesOver(layer: Layer, { notes }: Track, fromBeat: number, beats: number, bpm: number): Note[] {
  const lapBeats = beatsOf(layer)
  const firstLap = Math.floor((fromBeat - layer.originBeat) / lapBeats)
  const laps = Array.from({ length: Math.ceil(beats / lapBeats) + 1 }, (_, lap) => firstLap + lap)
  const endSeconds = (60 * beats) / bpm
  return laps
    .flatMap((lap) => {
      const lapBeat = layer.originBeat + lap * lapBeats - fromBeat
      const at = (seconds: number): number => (60 * lapBeat + seconds * bpmOf(layer)) / bpm
      return lapBeat < beats ? notes.map((note) => retimed(note, at)) : []
    })
    .filter((note) => note.startSeconds < endSeconds && note.startSeconds + note.endSeconds > 0)
    .map((note) => ({ ...note, startSeconds: Math.max(0, note.startSeconds) }))
}

/** The layers as a project for the editor: as long as the longest, with the shorter ones repeated. */
export function projectOf(layers: readonly Layer[], bpm: number): Project {
  const beats = Math.max(...layers.map(beatsOf))
  const { originBeat, score } = layers.find((layer) => beatsOf(layer) === beats) as Layer
  const tracks = layers.flatMap((layer, index) => {
    const settings = Object.entries({ ...layer.settings, octave: null, transposeSemitones: 0 }).filter(
      ([name, value]) => value !== DEFAULT_SETTINGS[name as SettingName],
    )
    return tracksOf(layer).map((own) => {
      const name = `Layer ${index + 1}${own.isDrums ? ' drums' : ''}`
      const track = { ...own, name, notes: notesOver(layer, own, originBeat, beats, bpm) }
      return { ...projectTrack(track, Object.fromEntries(settings)), isMuted: layer.muted }
    })
  })
  const tempo = [{ seconds: 0, beat: 0, bpm }]
  return { ...EMPTY_PROJECT, name: 'Loops', tempo, meter: score.meter, seconds: (60 * beats) / bpm, tracks }
}
