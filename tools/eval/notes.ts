// The usual scores of note transcription, for the MIDI that the product writes against labelled notes.
import { median } from '../../src/dsp/math.js'
import type { Sound } from '../../src/dsp/sound.js'
import { hzToKey } from '../../src/dsp/units.js'
import type { LoggedNote, MidiLog } from '../../src/midi/log.js'
import { BEND_CENTRE, PITCH_BEND, kindOf } from '../../src/midi/messages.js'
import { MIDI_PROFILES } from '../../src/midi/profiles.js'
import { type Transcription, transcribe } from '../../src/engine/transcribe.js'
import { type Scorer, correlation } from './scorer.js'

export interface ScoredNote {
  startSeconds: number
  endSeconds: number
  /** A fractional key. */
  pitch: number
}
type Fits = (label: ScoredNote, found: ScoredNote) => boolean

const TOLERANCE_SECONDS = 0.05
const TOLERANCE_SEMITONES = 0.5
/** A long note's end may be out by this share of its length. */
const END_TOLERANCE_SHARE = 0.2
/** A live note this late still answers its label, when the delay is measured. */
const LATEST_SECONDS = 0.15
const BEND_STEP_SECONDS = 0.005

const startsRight: Fits = (label, found) => Math.abs(found.startSeconds - label.startSeconds) <= TOLERANCE_SECONDS
export const isRight: Fits = (label, found) =>
  startsRight(label, found) && Math.abs(found.pitch - label.pitch) <= TOLERANCE_SEMITONES
export const endsRight: Fits = (label, found) =>
  isRight(label, found) &&
  Math.abs(found.endSeconds - label.endSeconds) <=
    Math.max(TOLERANCE_SECONDS, END_TOLERANCE_SHARE * (label.endSeconds - label.startSeconds))

/** Pairs each label with the first free note that fits. One voice sings its notes in order, so no pairing is larger. */
function pairs(labels: ScoredNote[], found: ScoredNote[], fits: Fits): [ScoredNote, ScoredNote][] {
  const free = new Set(found)
  return labels.flatMap((label) => {
    const note = found.find((other) => free.has(other) && fits(label, other))
    return note && free.delete(note) ? [[label, note]] : []
  })
}

export function f1(labels: ScoredNote[], found: ScoredNote[], fits: Fits): number {
  return (2 * pairs(labels, found, fits).length) / (labels.length + found.length)
}

/** Each note's key plus its median bend. */
function heardNotes(log: MidiLog): (LoggedNote & ScoredNote)[] {
  const bends = new Float32Array(Math.ceil(log.timeSeconds / BEND_STEP_SECONDS) + 1)
  const stepAt = (seconds: number): number => Math.round(seconds / BEND_STEP_SECONDS)
  let from = 0
  let semitones = 0
  log.forEach((seconds, status, low, high) => {
    bends.fill(semitones, from, stepAt(seconds))
    from = stepAt(seconds)
    if (kindOf(status) === PITCH_BEND) {
      semitones = (((high << 7) + low) / BEND_CENTRE - 1) * MIDI_PROFILES.paper.bendRangeSemitones
    }
  })
  return log.notes().map((note) => ({
    ...note,
    pitch: note.key + median(bends.subarray(stepAt(note.startSeconds), stepAt(note.endSeconds) + 1)),
  }))
}

function velocityCorrelation({ log, track }: Transcription): number {
  const notes = log.notes()
  // The track's arrays have room to spare, which would read as 0 dB under a note that lasts to the end.
  const energyDb = track.energyDb.subarray(0, track.length)
  const peaksDb = notes.map((note) =>
    Math.max(...energyDb.subarray(track.rowsIn(note.startSeconds), track.rowsIn(note.endSeconds) + 1)),
  )
  return correlation(
    notes.map(({ velocity }) => velocity),
    peaksDb,
  )
}

async function score({ samples, sampleRateHz }: Sound, rows: number[][], asLive: boolean): Promise<number[]> {
  const labels = rows.map(([startSeconds, endSeconds, hz]) => ({ startSeconds, endSeconds, pitch: hzToKey(hz) }))
  const transcription = await transcribe([samples], sampleRateHz, { asLive })
  const sent = heardNotes(transcription.log)
  const lateSeconds = (label: ScoredNote, note: ScoredNote): number => note.startSeconds - label.startSeconds
  const answers: Fits = (label, note) =>
    lateSeconds(label, note) > -TOLERANCE_SECONDS && lateSeconds(label, note) < LATEST_SECONDS
  const delay = asLive ? median(pairs(labels, sent, answers).map((pair) => lateSeconds(...pair))) : 0
  const found = sent.map((note) => ({
    ...note,
    startSeconds: note.startSeconds - delay,
    endSeconds: note.endSeconds - delay,
  }))
  const keysAlone = found.map((note) => ({ ...note, pitch: note.key }))
  return [
    f1(labels, found, isRight),
    f1(labels, found, endsRight),
    f1(labels, keysAlone, isRight),
    f1(labels, found, startsRight),
    found.length / labels.length,
    velocityCorrelation(transcription),
    ...(asLive ? [1000 * delay] : []),
  ]
}

export const noteScorers: Scorer[] = [false, true].map((asLive) => ({
  title: asLive ? 'Notes, live' : 'Notes, whole take',
  suffix: '.notes.csv',
  labelColumns: ['onset', 'offset', 'hz'],
  scoreNames: [
    'F1',
    'with ends',
    'keys alone',
    'starts alone',
    'notes a label',
    'velocity r',
    ...(asLive ? ['delay ms'] : []),
  ],
  score: (sound, labels) => score(sound, labels, asLive),
}))
