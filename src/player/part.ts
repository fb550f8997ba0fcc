// A track as a player reads it: parted into lines of one note at a time, with its articulation marked.
import { heldPitch, lengthSeconds } from '../score/notes.js'
import type { Note, Track } from '../score/score.js'
import { MOST_LINES } from './line-note.js'
import { fallStart, scoopEnd } from './ornaments.js'

/** The tongue, or the plucking finger, stops a note this long before the next one speaks. */
const STOP_SECONDS = 0.018
/** Of a very short note it takes no more than this share. */
const MOST_STOPPED_SHARE = 0.2
/** Times this near are the same, whatever rounding an edit or a grid has left. */
const SAME_SECONDS = 0.002
/** A slide at the end of a note is the way to the next, and no fall, if that one begins this soon. */
const LEADS_ON_SECONDS = 0.08
/** A bend that is held this far from its key is another key. */
const OTHER_KEY_SEMITONES = 0.75

export interface PartNote extends Note {
  /** The key that is meant, which a held bend may have moved from `key`. */
  readonly meantKey: number
  /** Where the bend settles, against `key`. */
  readonly centreSemitones: number
  /** The shares of the note at which a deliberate scoop ends, and a fall or a doit begins. */
  readonly scoopEnd: number
  readonly fallStart: number
  /** When the note is stopped short for the next; Infinity if it is slurred to that or left to die away. */
  readonly stopSeconds: number
  /** When the next note is slurred to it, it is held to that one's start. */
  readonly slursOn: boolean
}

/** Plain data, so that it can be made ahead and posted to the audio thread. */
export interface Part {
  /** A section follows the first, which has the top note of a chord. */
  readonly lines: readonly (readonly PartNote[])[]
  /** Notes that were cut short, or left out, because too many sounded at once. */
  readonly crowdedCount: number
  /** The part repeats after this long. A note may begin before 0, or ring past the end. */
  readonly loopSeconds?: number
}

function isSlur(note: Note | undefined, next: Note | undefined): boolean {
  return note !== undefined && next?.slurred === true && Math.abs(next.startSeconds - note.endSeconds) < SAME_SECONDS
}

function marked(note: Note, index: number, line: readonly Note[]): PartNote {
  const next = line.at(index + 1)
  const [slurred, slursOn] = [index > 0 && isSlur(line[index - 1], note), isSlur(note, next)]
  const bend = note.curves.bendSemitones
  const [seconds, centreSemitones] = [lengthSeconds(note), heldPitch(note) - note.key]
  const nextSeconds = next?.startSeconds ?? Infinity
  return {
    ...note,
    slurred,
    slursOn,
    centreSemitones,
    meantKey: note.key + (Math.abs(centreSemitones) > OTHER_KEY_SEMITONES ? Math.round(centreSemitones) : 0),
    scoopEnd: bend && !slurred ? scoopEnd(bend, centreSemitones, seconds) : 0,
    fallStart: bend && nextSeconds - note.endSeconds > LEADS_ON_SECONDS ? fallStart(bend, centreSemitones, seconds) : 1,
    stopSeconds: slursOn ? Infinity : nextSeconds - Math.min(STOP_SECONDS, MOST_STOPPED_SHARE * seconds),
  }
}

/** Several tracks make one part when they share an instrument. Past `lineCount` notes at once, the oldest gives way. */
export function partOf(tracks: Track | readonly Track[], lineCount: number = MOST_LINES): Part {
  const notes = [tracks].flat().flatMap((track) => track.notes.map((note) => ({ note, track })))
  notes.sort(({ note: a }, { note: b }) => a.startSeconds - b.startSeconds || b.key - a.key)
  const lines: { notes: Note[]; last: Note; track: Track }[] = []
  // A line whose note is to be slurred on is kept for that note.
  const slurStarts = new Set(notes.filter(({ note }) => note.slurred).map(({ note }) => note.startSeconds))
  let crowdedCount = 0
  for (const { note, track } of notes) {
    const free = lines.filter(({ last }) => last.endSeconds < note.startSeconds + SAME_SECONDS)
    let line = free.find((line) => line.track === track && isSlur(line.last, note)) ??
      free.find(({ last }) => last.endSeconds < note.startSeconds || !slurStarts.has(last.endSeconds))
    if (line === undefined && lines.length < lineCount) lines.push((line = { notes: [], last: note, track }))
    if (line === undefined) {
      line = free.at(0) ?? lines.reduce((a, b) => (b.last.startSeconds < a.last.startSeconds ? b : a))
      if (free.length === 0) crowdedCount++
      if (line.last.startSeconds === note.startSeconds) continue
    }
    line.notes.push(note)
    Object.assign(line, { last: note, track })
  }
  return { lines: lines.map((line) => line.notes.map(marked)), crowdedCount }
}
