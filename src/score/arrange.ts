// From the notes as they were sung to the notes as they are to be written: on the beat, in tune and in a key.
import type * as z from 'zod'
import { changesOf } from '../music/changes.js'
import type { Chart } from '../music/chart.js'
import { type KeySettings, allowedNotes, keyOf } from '../music/key.js'
import { TimedChanges } from './changes.js'
import { Grid, snapToGrid } from './grid.js'
import { findKey, signatureOf } from './key.js'
import { byStart } from './notes.js'
import { findPulse } from './pulse.js'
import { DEFAULT_BPM, EMPTY_SCORE, type KeySignature, type Note, STRAIGHT_PERCENT, type Score } from './score.js'
import { GRID_BEATS, parseMeter, takeSettings } from './settings.js'
import { followSinger, singerOffsets, snapToScale } from './tuning.js'

/** With a `bpm` of 'auto', a swing or a downbeat that is left out is found too. A chart wins over a chord or a key. */
export type ArrangeOptions = z.input<typeof takeSettings> & Partial<KeySettings> & { chart?: Chart }

export interface TakeFindings {
  /** How sharp the singer was over the whole take; below 0 is flat. */
  offsetCents: number
  /** The likeliest key of the notes, whatever their signature. */
  key: KeySignature | undefined
  /** Notes for which the grid had no free line. */
  crowdedOutCount: number
  /** A tempo was looked for and there is none, so the notes keep their times, at the usual tempo. */
  lacksPulse: boolean
}

export interface Arrangement {
  score: Score
  findings: TakeFindings
  /** That to which the notes were moved, if any. */
  grid?: Grid
  /** The chart, in the score's time. */
  changes?: TimedChanges
}

const EIGHTH_BEATS = 1 / 2

const notesOf = ({ tracks }: Score): Note[] => tracks.flatMap(({ notes }) => notes)

/** Gives the score its bars, and makes its grid. No note moves yet. */
function barred(sung: Score, options: ArrangeOptions): { score: Score; grid?: Grid; lacksPulse: boolean } {
  const { bpm, downbeatSeconds, swingPercent, ...settings } = takeSettings.parse(options)
  const meter = parseMeter(settings.meter) ?? EMPTY_SCORE.meter
  const stepBeats = settings.grid === null ? EIGHTH_BEATS : GRID_BEATS[settings.grid]
  // A swing that is given is that of the grid's steps, and a score's own is that of its eighths.
  const eighthsPercent = stepBeats === EIGHTH_BEATS ? swingPercent : STRAIGHT_PERCENT
  const isSwingGiven = options.swingPercent !== undefined
  const hints = {
    meter, downbeatSeconds: options.downbeatSeconds, swingPercent: isSwingGiven ? eighthsPercent : undefined,
  }
  const found = bpm === 'auto' ? findPulse(notesOf(sung).sort(byStart), hints) : undefined
  const tempo = [{ seconds: downbeatSeconds, beat: 0, bpm: bpm === 'auto' ? DEFAULT_BPM : bpm }]
  const score = { ...sung, meter, tempo, swingPercent: eighthsPercent, ...found }
  const lacksPulse = bpm === 'auto' && found === undefined
  if (settings.grid === null || lacksPulse) return { score, lacksPulse }
  const grid = isSwingGiven || settings.grid.endsWith('t')
    ? new Grid(score.tempo, stepBeats, swingPercent)
    : new Grid(score.tempo, stepBeats, score.swingPercent, EIGHTH_BEATS)
  return { score, grid, lacksPulse }
}

/** @param sung The voice's track, and then any drums. */
export function arrange(sung: Score, options: ArrangeOptions = {}): Arrangement {
  const { key = null, scale = null, chord = null, follow = null, chart } = options
  const { score: timed, grid, lacksPulse } = barred(sung, options)
  const changes = chart && !lacksPulse ? new TimedChanges(changesOf(chart, { key, scale }), timed) : undefined
  const allowed = changes ? (note: Note) => changes.under(note).allowedNotes : allowedNotes({ key, scale, chord })
  const followed = followSinger(timed, follow ?? 'tuning', allowed)
  const tuned = snapToScale(follow === null ? timed : followed, allowed)
  const placed = grid ? snapToGrid(tuned, grid) : tuned
  const givenKey = keyOf({ key, scale })
  const findings = {
    offsetCents: 100 * (singerOffsets(sung.tracks[0].notes, allowed, false).at(0) ?? 0),
    key: findKey(followed.tracks[0].notes),
    crowdedOutCount: notesOf(tuned).length - notesOf(placed).length,
    lacksPulse,
  }
  return { score: givenKey ? { ...placed, keySignature: signatureOf(givenKey) } : placed, findings, grid, changes }
}
