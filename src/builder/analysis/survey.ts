import { median, quantile } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { gainToDb, hzToKey, keyToHz } from '../../dsp/units.js'
import {
  LEVEL_SECONDS,
  STEP_SECONDS,
  bandPass,
  excerpt,
  indexOfMax,
  levelCurveDb,
  rms,
  secondsOf,
  smooth,
  toStep,
} from './curves.js'
import { HELD_SEMITONES, cutIntoSpans, isNewNote } from './cut.js'
import { type Span, findStart, shiftSpan } from './markers.js'
import { hearNotes } from './phrase.js'
import { PitchTracker } from './pitch-track.js'
import { RoughPitch } from './rough-pitch.js'

/** What a first listen finds of a note: enough to label it among the others. */
export interface Finding extends Span {
  pitchHz: number
  /** From 0 for a noise to 1 for a pure, steady note. */
  periodicity: number
  /** How long it stays within 30 dB of its peak. */
  soundingSeconds: number
  levelDb: number
  /** The treble against the whole, in the body of the note. */
  brightnessDb: number
  /** The treble of the first moments against the body of the note. */
  biteDb: number
  /** Whether it is loudest at the start and dies away, as a pluck does. */
  decays: boolean
  /** It holds more than one key, and could not be cut. */
  wanders?: boolean
  /** It was cut from a played phrase. */
  isInPhrase?: boolean
  /** It is not the note that stands for its phrase, and is numbered after all those that do. */
  isFurther?: boolean
}

const SILENT = 'it is silent'
const SILENT_DB = -70
const SHORTEST_SECONDS = 0.1
/** Notes score over 0.9, and a whole section's over 0.6; breath and clicks score under 0.3. */
const LEAST_PERIODICITY = 0.55
/** Within a phrase, what scores less is a slide or two notes that overlap. */
const LEAST_PHRASE_PERIODICITY = 0.85
/** The pitch is that of the note's first part, within `STRONG_DB` of its peak. */
const [JUDGED_SECONDS, STRONG_DB] = [2.5, 15]
/** The periods that one judgement of periodicity spans, and the share of judgements that may beat the note's. */
const [COMPARED_PERIODS, BETTER_SHARE] = [6, 0.4]
const PITCH_VOTES = 15
/** Even a slow string peaks this soon and falls this far; a blown note that fades peaks later. */
const [PLUCK_RISE_SECONDS, PLUCK_FALL_DB] = [0.085, 4]
const BITE_SECONDS = 0.04

/**
 * Cuts a sound into spans, and gives the notes in each or why there is none.
 * @param goesOn The recording is longer, so its last span may be unfinished. The next survey starts at `endSeconds`.
 */
export function survey(
  sound: Sound, fromSeconds = 0, goesOn = false,
): { findings: (Finding | string)[]; endSeconds: number } {
  const audible = audiblePart(excerpt(sound, fromSeconds, Infinity))
  const pitch = new RoughPitch(audible)
  const spans = cutIntoSpans(audible, pitch)
  // A last span that fills half of the sound holds all of its note that is needed.
  if (goesOn && spans.at(-1).fromSeconds > secondsOf(audible) / 2) spans.pop()
  const findings = spans
    .flatMap((span) => examinePhrase(audible, span, pitch))
    .map((found) => (typeof found === 'string' ? found : { ...found, ...shiftSpan(found, fromSeconds) }))
  return { findings, endSeconds: fromSeconds + spans.at(-1).toSeconds }
}

/** The note in a span that a sampler's map gives, or why there is none. */
export function surveySpan(sound: Sound, span: Span): Finding | string {
  const audible = audiblePart(excerpt(sound, span.fromSeconds, span.toSeconds))
  const found = examine(audible, shiftSpan(span, -span.fromSeconds), new RoughPitch(audible))
  return typeof found === 'string' ? found : { ...found, ...span }
}

/** Leaves out any offset and the lowest rumble. */
const audiblePart = (sound: Sound): Sound => bandPass(sound, 10, Infinity)

/** A span's one note or, if it is a played phrase, those of its notes that are long and steady enough. */
function examinePhrase(sound: Sound, span: Span, pitch: RoughPitch): (Finding | string)[] {
  const whole = examine(sound, span, pitch)
  const keys = whole === SILENT ? [] : heldKeys(sound, span, pitch)
  if (isOneNote(keys)) return [whole]
  const phrase = hearNotes(excerpt(sound, span.fromSeconds, span.toSeconds), median(keys))
  const notes = phrase.flatMap((heard) => {
    const own = shiftSpan(heard, span.fromSeconds)
    const found = examine(sound, own, pitch)
    if (typeof found === 'string' || found.periodicity < LEAST_PHRASE_PERIODICITY) return []
    // The note stage is made for voices, and may mistake the octave of an instrument, but not its key.
    const isConfirmed = !isNewNote(Math.abs(hzToKey(found.pitchHz) - heard.key))
    return isConfirmed && isOneNote(heldKeys(sound, own, pitch)) ? [{ ...found, isInPhrase: true }] : []
  })
  const isUncut = phrase.length < 2 || notes.length === 0
  if (isUncut) return [typeof whole === 'string' ? whole : { ...whole, wanders: true }]
  if (typeof whole === 'string') return notes.map((note) => ({ ...note, isFurther: true }))
  const first = indexOfMax(notes.map(({ pitchHz }) => -Math.abs(Math.log(pitchHz / whole.pitchHz))))
  return notes.map((note, index) => (index === first ? note : { ...note, isFurther: true }))
}

function isOneNote(keys: number[]): boolean {
  const usualKey = median(keys)
  return !keys.some((key) => isNewNote(Math.abs(key - usualKey)))
}

/** The keys along the loud part of a span, wherever one lasts long enough to be a note. */
function heldKeys(sound: Sound, { fromSeconds, toSeconds }: Span, pitch: RoughPitch): number[] {
  const levelDb = levelCurveDb(excerpt(sound, fromSeconds, toSeconds), LEVEL_SECONDS)
  const strongDb = levelDb[indexOfMax(levelDb)] - STRONG_DB
  const keys = [...levelDb.keys()]
    .filter((step) => step % toStep(SHORTEST_SECONDS / 2) === 0 && levelDb[step] > strongDb)
    .map((step) => pitch.keyAt(fromSeconds + step * STEP_SECONDS))
  return keys.filter((key, index) => Math.abs(key - keys[index + 1]) < HELD_SEMITONES)
}

function examine(sound: Sound, span: Span, pitch: RoughPitch): Finding | string {
  const note = excerpt(sound, span.fromSeconds, span.toSeconds)
  const levelDb = levelCurveDb(note, LEVEL_SECONDS)
  const peak = indexOfMax(levelDb)
  if (levelDb[peak] < SILENT_DB) return SILENT
  const stepsAbove = (belowDb: number): number[] =>
    [...levelDb.keys()].filter((step) => levelDb[step] > levelDb[peak] - belowDb)
  const soundingSeconds = stepsAbove(2 * STRONG_DB).length * STEP_SECONDS
  if (soundingSeconds < SHORTEST_SECONDS) return 'it is too short for a note'

  const strong = stepsAbove(STRONG_DB).slice(0, toStep(JUDGED_SECONDS))
  const votes = Array.from(
    { length: PITCH_VOTES },
    (_, vote) => strong[Math.floor(((vote + 0.5) * strong.length) / PITCH_VOTES)],
  )
  const roughKey = commonestKey(votes.map((step) => pitch.keyAt(span.fromSeconds + step * STEP_SECONDS)))
  const tracker = new PitchTracker(excerpt(note, 0, strong.at(-1) * STEP_SECONDS + 0.3), keyToHz(roughKey))
  const trackHz = tracker.track()
  const likenesses = strong.map((step) => tracker.periodicity(step, trackHz[step]))
  // A step is compared with the sound some periods on, which for the last of a low staccato is after its end.
  const judgedShare = Math.max(0, 1 - COMPARED_PERIODS / (keyToHz(roughKey) * strong.length * STEP_SECONDS))
  const periodicity = quantile(likenesses, 1 - BETTER_SHARE * judgedShare)
  if (!(periodicity >= LEAST_PERIODICITY)) return 'it is a noise, with no steady pitch'

  const pitchHz = Math.round(100 * median(strong.map((step) => trackHz[step]))) / 100
  const decays = diesAway(levelDb)
  return { ...span, pitchHz, periodicity, soundingSeconds, decays, ...measureTone(note, pitchHz, decays) }
}

function diesAway(roughLevelDb: Float32Array): boolean {
  const levelDb = smooth(roughLevelDb, toStep(LEVEL_SECONDS))
  const peak = indexOfMax(levelDb)
  const isStrong = (db: number): boolean => db > levelDb[peak] - STRONG_DB
  const onset = levelDb.findIndex(isStrong)
  const later = onset + Math.floor(0.7 * Math.min(toStep(JUDGED_SECONDS), levelDb.findLastIndex(isStrong) - onset))
  return peak - onset <= toStep(PLUCK_RISE_SECONDS) && levelDb[later] < levelDb[peak] - PLUCK_FALL_DB
}

/** The key with the most others within a semitone of it. */
function commonestKey(keys: number[]): number {
  const near = keys.map((key) => keys.filter((other) => Math.abs(other - key) <= 1))
  return median(near[indexOfMax(near.map((group) => group.length))])
}

function measureTone(
  note: Sound,
  pitchHz: number,
  decays: boolean,
): Pick<Finding, 'levelDb' | 'brightnessDb' | 'biteDb'> {
  const startSeconds = findStart(note, pitchHz, decays)
  const body = excerpt(note, startSeconds, startSeconds + (decays ? 0.3 : 1.5))
  const trebleHz = Math.min(Math.max(800, 3 * pitchHz), note.sampleRateHz / 4)
  const treble = bandPass(bandPass(body, trebleHz, Infinity), trebleHz, Infinity)
  const levelDb = gainToDb(rms(body.samples))
  const biteDb = gainToDb(rms(excerpt(treble, 0, BITE_SECONDS).samples) / rms(body.samples))
  return { levelDb, brightnessDb: gainToDb(rms(treble.samples) / rms(body.samples)), biteDb }
}
