import { median } from '../../../dsp/math.js'
import { withoutMurmurs } from './murmurs.js'
import { type Phrase, phrasesOf } from './phrases.js'
import { noteStarts } from './segment.js'
import { type TakeNote, noteIn, withoutTail } from './take-note.js'
import type { VoiceTrack } from './track.js'

/** A smaller step on one syllable is a note that sags or is corrected. */
const LEAST_STEP_SEMITONES = 0.7
/** A scoop is the start of a syllable, near its note in pitch and clearly shorter than it. */
const SCOOP_SECONDS = 0.2
const SCOOP_SEMITONES = 2.5
const NOTE_PER_SCOOP = 1.5
/** A steady slide covers two thirds of a step between its first third and its last, and a held note none of it. */
const SLIDE_SHARE = 0.4
const LEAST_TRAVEL_SEMITONES = 0.5
/** The analyser has measured a note's consonant by this long after its start. */
const ATTACK_SECONDS = 0.04

function isScoop(note: TakeNote, next: TakeNote, track: VoiceTrack): boolean {
  const isShort =
    note.curve.length < track.rowsIn(SCOOP_SECONDS) && NOTE_PER_SCOOP * note.curve.length < next.curve.length
  return !note.slurred && isShort && Math.abs(next.pitch - note.pitch) < SCOOP_SEMITONES
}

/** Whether `note` is only passing through, on its way from the pitch before it. */
function isSlide({ curve, pitch }: TakeNote, fromPitch: number): boolean {
  const third = Math.ceil(curve.length / 3)
  const travel = median(curve.subarray(-third)) - median(curve.subarray(0, third))
  return Math.abs(travel) > LEAST_TRAVEL_SEMITONES && travel / (pitch - fromPitch) > SLIDE_SHARE
}

function isInReach({ curve }: TakeNote, of: TakeNote, reachSemitones: number): boolean {
  return curve.every((pitch) => Math.abs(pitch - Math.round(of.pitch)) <= reachSemitones)
}

/** The phrase's level pitches, with scoops, sags and slides joined to the notes that they belong to. */
function notesOf(phrase: Phrase, track: VoiceTrack, reachSemitones: number): TakeNote[] {
  const starts = noteStarts(phrase, track.stepSeconds)
  const notes: TakeNote[] = []
  let lastPitch = NaN
  starts.forEach((start, i) => {
    const end = starts.at(i + 1) ?? phrase.pitch.length
    const part = noteIn(phrase, start, end)
    const last = part.slurred ? notes.at(-1) : undefined
    const joined = (first: TakeNote): TakeNote => noteIn(phrase, first.firstRow - phrase.firstRow, end)
    if (last && (Math.abs(part.pitch - last.pitch) < LEAST_STEP_SEMITONES || isScoop(last, part, track))) {
      notes[notes.length - 1] = joined(last)
    } else if (last && isSlide(part, lastPitch) && isInReach(part, last, reachSemitones)) {
      notes[notes.length - 1] = { ...last, curve: joined(last).curve }
    } else {
      notes.push(part)
    }
    lastPitch = part.pitch
  })
  return notes.map((note, i) => (notes.at(i + 1)?.slurred ? note : withoutTail(note, track, i + 1 < notes.length)))
}

/**
 * The notes of a whole take, in order.
 * @param reachSemitones A slide further than this from its key is a new note.
 */
export function findNotes(track: VoiceTrack, reachSemitones: number): TakeNote[] {
  const notes: TakeNote[] = []
  for (const phrase of phrasesOf(track)) for (const note of notesOf(phrase, track, reachSemitones)) notes.push(note)
  return withoutMurmurs(notes, track).map((note) => {
    const row = note.firstRow + Math.min(note.curve.length - 1, track.rowsIn(ATTACK_SECONDS))
    return { ...note, attack: note.slurred ? 0 : track.attack[row] }
  })
}
