// Brings a score into tune: takes out the singer's own offset from concert pitch, and moves notes into a scale.
import { NO_NOTES, nearestAllowedKey } from '../music/scale.js'
import { joinCurves } from './edit-curves.js'
import { heldPitch, lengthSeconds, withKey, withNotes } from './notes.js'
import type { Note, Score } from './score.js'

/** The pitch classes that a note may take, as a mask. `NO_NOTES` leaves it free. */
export type AllowedNotes = number | ((note: Note) => number)

interface HeldNote {
  /** A fractional key. */
  pitch: number
  seconds: number
  allowedNotes: number
}

const maskFor = (note: Note, allowed: AllowedNotes): number => (typeof allowed === 'number' ? allowed : allowed(note))

const STEPS_PER_SEMITONE = 25
/** Without a scale, any further offset is the same as a nearer one. With one, 70 cents flat differs from 30 sharp. */
const FURTHEST_TUNING_SEMITONES = 0.8
/** How nearly such an offset must be a semitone from the one that is found with no scale. */
const OTHER_SIDE_SEMITONES = 0.1
const FURTHEST_DRIFT_SEMITONES = 3
/** A long note is better evidence than a short one, but only up to this length. */
const FULL_WEIGHT_SECONDS = 0.4
/** Against a note's squared distance from its key. It takes some five notes that agree to move the offset. */
const MOVE_COST = 12
const MOST_STEPS_A_NOTE = 5
/** Of offsets that fit equally well, the least wins. */
const OFFSET_COST = 0.1

function misfit({ pitch, seconds, allowedNotes }: HeldNote, offset: number): number {
  const distance = pitch - offset - nearestAllowedKey(pitch - offset, allowedNotes)
  // A note outside the scale counts as no worse than one between two keys.
  return Math.min(1, seconds / FULL_WEIGHT_SECONDS) * Math.min(distance * distance, 0.25)
}

/**
 * For each note, the semitones by which the singer is sharp there: the path of offsets that puts most notes on a key
 * and moves least. Unless `drifts`, they are all the same.
 */
export function singerOffsets(sung: readonly Note[], allowed: AllowedNotes, drifts: boolean): number[] {
  const notes = sung.map((note) => ({
    pitch: heldPitch(note), seconds: lengthSeconds(note), allowedNotes: maskFor(note, allowed),
  }))
  const middle = Math.round(STEPS_PER_SEMITONE * (drifts ? FURTHEST_DRIFT_SEMITONES : FURTHEST_TUNING_SEMITONES))
  const offsets = Float64Array.from({ length: 2 * middle + 1 }, (_, i) => (i - middle) / STEPS_PER_SEMITONE)
  const reach = drifts ? MOST_STEPS_A_NOTE : 0
  // Past half a semitone a scale may only choose the side. It must not make notes that are in tune seem far out.
  const freeOffset = drifts || allowed === NO_NOTES ? NaN : (singerOffsets(sung, NO_NOTES, false).at(0) ?? 0)
  const isLikely = (offset: number): boolean => Math.abs(offset) <= FURTHEST_TUNING_SEMITONES &&
    (Math.abs(offset) <= 0.5 || !(Math.abs(Math.abs(offset - freeOffset) - 1) > OTHER_SIDE_SEMITONES))
  let costs = offsets.map((offset) => (isLikely(offset) ? OFFSET_COST * offset * offset : Infinity))
  const sources = notes.map((note) => {
    const source = new Uint8Array(offsets.length)
    const before = costs
    costs = offsets.map((offset, to) => {
      let least = Infinity
      for (let from = Math.max(0, to - reach); from <= Math.min(2 * middle, to + reach); from++) {
        const cost = before[from] + MOVE_COST * (offsets[from] - offset) ** 2
        if (cost >= least) continue
        least = cost
        source[to] = from
      }
      return least + misfit(note, offset)
    })
    return source
  })
  const path = new Array<number>(notes.length)
  for (let i = notes.length - 1, at = costs.indexOf(Math.min(...costs)); i >= 0; at = sources[i--][at]) {
    path[i] = offsets[at]
  }
  return path
}

/** A new key can bring a slur back to the key that it left, and then the first note goes on. */
function withSlursTied(notes: Note[]): Note[] {
  const runs: Note[][] = []
  for (const [i, note] of notes.entries()) {
    const isTied = note.slurred && notes[i - 1]?.key === note.key && notes[i - 1].endSeconds === note.startSeconds
    if (isTied) runs[runs.length - 1].push(note)
    else runs.push([note])
  }
  return runs.map((run) => {
    const [first] = run, { endSeconds } = run[run.length - 1]
    return run.length === 1 ? first : { ...first, endSeconds, curves: joinCurves(run, first.key, endSeconds) }
  })
}

/** Takes out the singer's offset, so that each note's bend keeps only its own error. A scale helps to find it. */
export function followSinger(score: Score, follow: 'tuning' | 'drift', allowed: AllowedNotes = NO_NOTES): Score {
  return withNotes(score, ({ notes, isDrums }) => {
    if (isDrums) return notes
    const offsets = singerOffsets(notes, allowed, follow === 'drift')
    return notes.map((note, i) => {
      const pitch = heldPitch(note) - offsets[i]
      return withKey(note, Math.round(pitch), pitch - Math.round(pitch))
    })
  })
}

/** Moves each note to the nearest allowed key, in tune: its bend keeps only the movement about its centre. */
export function snapToScale(score: Score, allowed: AllowedNotes): Score {
  const snapped = (note: Note): Note => {
    const mask = maskFor(note, allowed)
    return mask === NO_NOTES ? note : withKey(note, nearestAllowedKey(heldPitch(note), mask), 0)
  }
  return withNotes(score, ({ notes, isDrums }) => (isDrums ? notes : withSlursTied(notes.map(snapped))))
}
