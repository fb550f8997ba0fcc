// Notes as data. A Score is plain, immutable and survives JSON; whatever changes one returns another.

/** A value that changes during a note. It is stretched over the note, so a moved or resized note keeps its shape. */
export interface Curve {
  /** At least one. Each holds until the next. */
  readonly values: readonly number[]
  /** Where each value begins, rising from 0 (the note's start) toward 1 (its end). Or else they are evenly spaced. */
  readonly places?: readonly number[]
}

/** A note's expression. Where a curve is missing, the player shapes the note as the instrument is played. */
export interface Curves {
  /** The pitch against the note's key. */
  readonly bendSemitones?: Curve
  /** From 0, the softest playing, to 1, the loudest. */
  readonly effort?: Curve
  /** How much of the instrument's own vibrato is added, from 0 to 1, as by a modulation wheel. */
  readonly vibrato?: Curve
  /** From -1, dull, to 1, pressed. */
  readonly brightness?: Curve
  /** From 0, "oo", to 1, "ee". */
  readonly vowel?: Curve
  /** From 0, a shut mouth, to 1, an open one. */
  readonly openness?: Curve
  /** From 0, a clear voice, to 1. */
  readonly breathiness?: Curve
  /** From 0, a clear voice, to 1. */
  readonly roughness?: Curve
}

export interface Note {
  /** A whole MIDI key; 60 is middle C. */
  readonly key: number
  readonly startSeconds: number
  readonly endSeconds: number
  /** The effort at the note's peak, from 0 to 1. MIDI calls it velocity. */
  readonly force: number
  /** How hard the note begins, from 0 (a swell) to 1 (a hard consonant, a slap). */
  readonly attack: number
  /** The note is joined to the one that ends where it starts, with no new tongue or pluck. */
  readonly slurred: boolean
  /** Where the pitch settles, against the key: the bend less any scoop, fall or vibrato. Or else the bend's median. */
  readonly centreSemitones?: number
  readonly curves: Curves
}

export interface Track {
  readonly name: string
  /** In the order of their starts. Notes that overlap sound together. */
  readonly notes: readonly Note[]
  /** The keys are General MIDI's drums. */
  readonly isDrums?: boolean
  /** The General MIDI program, from 1 to 128, that it is meant for. */
  readonly program?: number
}

/** From `seconds` on, beats pass at `bpm`. A beat is a quarter note, and beat 0 is a bar line. */
export interface TempoChange {
  readonly seconds: number
  readonly beat: number
  readonly bpm: number
}

/** At least one change, in order of time. The first also holds before its own time, where beats may be below 0. */
export type TempoMap = readonly TempoChange[]

/** 6/8 has a `count` of 6 and a `unit` of 8. */
export interface Meter {
  readonly count: number
  readonly unit: number
}

export interface KeySignature {
  /** Flats count below 0. */
  readonly sharps: number
  readonly mode: 'major' | 'minor'
}

export interface Score {
  readonly tempo: TempoMap
  readonly meter: Meter
  /** The first eighth's share of each pair: 50 is straight, 67 a triplet feel. */
  readonly swingPercent: number
  readonly keySignature?: KeySignature
  readonly tracks: readonly Track[]
  /** The length, with any rest after the last note. */
  readonly seconds: number
}

/** What the MIDI standard assumes of a file that names no tempo. */
export const DEFAULT_BPM = 120
export const STRAIGHT_PERCENT = 50

export const EMPTY_SCORE: Score = {
  tempo: [{ seconds: 0, beat: 0, bpm: DEFAULT_BPM }],
  meter: { count: 4, unit: 4 },
  swingPercent: STRAIGHT_PERCENT,
  tracks: [],
  seconds: 0,
}
