import { median, quantile } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { gainToDb, keyToHz } from '../../dsp/units.js'
import {
  LEVEL_SECONDS,
  STEP_SECONDS,
  bandPass,
  excerpt,
  indexOfMax,
  levelCurveDb,
  rms,
  smooth,
  toStep,
} from './curves.js'
import { cutIntoSpans } from './cut.js'
import { type Span, findStart } from './markers.js'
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
}

const SILENT_DB = -70
const SHORTEST_SECONDS = 0.1
/** Notes score over 0.9, and a whole section's over 0.6; breath and clicks score under 0.3. */
const LEAST_PERIODICITY = 0.55
/** The pitch is that of the note's first part, within `STRONG_DB` of its peak. */
const [JUDGED_SECONDS, STRONG_DB] = [2.5, 15]
const PITCH_VOTES = 15
/** Even a slow string peaks this soon and falls this far; a blown note that fades peaks later. */
const [PLUCK_RISE_SECONDS, PLUCK_FALL_DB] = [0.085, 4]
const BITE_SECONDS = 0.04

/** For each span of a recording, the note in it or why there is none. Without `spans` it is cut into its own. */
export function survey(sound: Sound, spans?: Span[]): (Finding | string)[] {
  // Leaves out any offset and the lowest rumble.
  const audible = bandPass(sound, 10, Infinity)
  const pitch = new RoughPitch(audible)
  return (spans ?? cutIntoSpans(audible, pitch)).map((span) => examine(audible, span, pitch))
}

function examine(sound: Sound, span: Span, pitch: RoughPitch): Finding | string {
  const note = excerpt(sound, span.fromSeconds, span.toSeconds)
  const levelDb = levelCurveDb(note, LEVEL_SECONDS)
  const peak = indexOfMax(levelDb)
  if (levelDb[peak] < SILENT_DB) return 'it is silent'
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
  const periodicity = quantile(
    strong.map((step) => tracker.periodicity(step, trackHz[step])),
    0.6,
  )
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
