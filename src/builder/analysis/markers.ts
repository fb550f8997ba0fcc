import { clamp, mean, median, quantile } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { dbToGain } from '../../dsp/units.js'
import type { Drive } from '../../instrument/drive.js'
import { STEP_SECONDS, bandPass, excerpt, indexOfMax, levelCurveDb, rms, secondsOf, smooth, toStep } from './curves.js'

/** A note's parts, in seconds of its recording and in this order. */
export interface Markers {
  startSeconds: number
  loopStartSeconds: number
  loopEndSeconds: number
  /** Null when no release is recorded. */
  releaseSeconds: number | null
  endSeconds: number
}

export const MARKER_NAMES = [
  'startSeconds',
  'loopStartSeconds',
  'loopEndSeconds',
  'releaseSeconds',
  'endSeconds',
] as const

export type MarkerName = keyof Markers

export const MARKER_TITLES: Readonly<Record<MarkerName, string>> = {
  startSeconds: 'Start',
  loopStartSeconds: 'Loop start',
  loopEndSeconds: 'Loop end',
  releaseSeconds: 'Release',
  endSeconds: 'End',
}

export interface Span {
  fromSeconds: number
  toSeconds: number
}

export function shiftSpan({ fromSeconds, toSeconds }: Span, bySeconds: number): Span {
  return { fromSeconds: fromSeconds + bySeconds, toSeconds: toSeconds + bySeconds }
}

export function shiftMarkers<Some extends Partial<Markers>>(markers: Some, bySeconds: number): Some {
  if (bySeconds === 0) return markers
  const shifted = Object.entries(markers).map(([name, at]) => [name, at === null ? at : rounded(at + bySeconds)])
  return Object.fromEntries(shifted) as Some
}

/** The first marker that lies before one that it should follow, and then that one. */
export function findDisorder(markers: Partial<Markers>): [MarkerName, MarkerName] | undefined {
  const set = MARKER_NAMES.filter((name) => typeof markers[name] === 'number')
  const early = set.findIndex((name, index) => index > 0 && markers[name]! < markers[set[index - 1]]!)
  return early > 0 ? [set[early], set[early - 1]] : undefined
}

/** How much of a blown note is left as it was played. */
export const ATTACK_SECONDS = 0.1
const LOOP_SECONDS = 2
/** By then the tone has bloomed, and the room has filled. */
const EARLIEST_LOOP_SECONDS = 0.4
/** A loop is sought this far into the note, and each second of waiting counts as this much unsteadiness. */
const [LATEST_LOOP_SECONDS, LATENESS_DB_PER_SECOND] = [3, 2]
/** A swell is levelled afterwards, so it counts for less than a click, which stays. */
const UNEVENNESS_WEIGHT = 0.3
/** A pluck is held once it has fallen this far: still clear of the noise, and loud enough for a long sung note. */
const HELD_BELOW_DB = 22
const LONGEST_DECAY_SECONDS = 4
/** A level that falls faster than this is a note being ended, not a diminuendo or a string's own decay. */
const ENDING_DB_PER_SECOND = 25
const LONGEST_RELEASE_SECONDS = 0.7

/** Finds the markers of the note within `span`, around those that are `given`. */
export function placeMarkers(
  sound: Sound,
  span: Span,
  pitchHz: number,
  excitation: Drive['excitation'],
  given: Partial<Markers>,
): Markers {
  const plucked = excitation === 'plucked'
  const givenTimes = MARKER_NAMES.flatMap((name) => given[name] ?? [])
  const toSeconds = Math.min(secondsOf(sound), given.endSeconds ?? Math.max(span.toSeconds, ...givenTimes))
  const found = (): number =>
    span.fromSeconds + findStart(excerpt(sound, span.fromSeconds, toSeconds), pitchHz, plucked)
  const startSeconds = given.startSeconds ?? Math.min(rounded(found()), ...givenTimes)
  const note = excerpt(sound, startSeconds, toSeconds)
  const levelDb = levelCurveDb(note, Math.max(0.03, 2 / pitchHz))
  const timeAt = (step: number): number => rounded(startSeconds + step * STEP_SECONDS)

  const ending = findEnding(levelDb, plucked)
  const heldSteps = typeof given.releaseSeconds === 'number' ? toStep(given.releaseSeconds - startSeconds) : ending.step
  // The longest window reaches four periods ahead, and must not run off the end.
  const lastStep = Math.max(0, Math.min(heldSteps, levelDb.length - 1 - toStep(Math.max(0.02, 4 / pitchHz))))
  const loop = plucked
    ? findHold(levelDb.subarray(0, lastStep + 1))
    : findLoop(note, levelDb.subarray(0, lastStep + 1), pitchHz)
  const latest = Math.min(given.releaseSeconds ?? Infinity, toSeconds)
  const loopStartSeconds = given.loopStartSeconds ?? Math.min(timeAt(loop[0]), given.loopEndSeconds ?? latest)
  const loopEndSeconds = given.loopEndSeconds ?? clamp(timeAt(loop[1]), loopStartSeconds, latest)

  const recorded = !plucked && ending.fallsAway && timeAt(ending.step) >= loopEndSeconds
  const releaseSeconds =
    given.releaseSeconds === undefined ? (recorded ? timeAt(ending.step) : null) : given.releaseSeconds
  const endSeconds = Math.min(
    toSeconds,
    given.endSeconds ?? rounded((releaseSeconds ?? Infinity) + LONGEST_RELEASE_SECONDS),
  )
  return { startSeconds, loopStartSeconds, loopEndSeconds, releaseSeconds, endSeconds }
}

/** To a tenth of a millisecond, so that a recipe that is written out is readable and builds the same. */
const rounded = (seconds: number): number => Math.round(seconds * 1e4) / 1e4

/** Seconds into the sound. Every millisecond of silence or of slow swell that is kept is delay for the singer. */
export function findStart(sound: Sound, pitchHz: number, plucked: boolean): number {
  const levelDb = levelCurveDb(sound, Math.max(0.01, 1 / pitchHz))
  const fullDb = plucked
    ? levelDb[indexOfMax(levelDb)]
    : sustainLevelDb(levelDb.subarray(0, toStep(LATEST_LOOP_SECONDS)))
  const spokenSeconds = STEP_SECONDS * levelDb.findIndex((db) => db >= fullDb - 12)
  // A finger touches the string well before it lets go, and that is not yet the note.
  const leadSeconds = plucked ? 0.01 + 0.5 / pitchHz : 0.03
  const fromSeconds = Math.max(0, spokenSeconds - leadSeconds)
  const threshold = dbToGain(fullDb - (plucked ? 12 : 17))
  const first = excerpt(sound, fromSeconds, Infinity).samples.findIndex((sample) => Math.abs(sample) > threshold)
  return Math.max(0, fromSeconds + first / sound.sampleRateHz - 0.002)
}

function sustainLevelDb(levelDb: Float32Array): number {
  const peakDb = levelDb[indexOfMax(levelDb)]
  return median(levelDb.filter((db) => db >= peakDb - 20))
}

/** The step at which the player or an editor's fade stops the note, and whether its fall is there to be played. */
function findEnding(levelDb: Float32Array, plucked: boolean): { step: number; fallsAway: boolean } {
  const floorDb = plucked ? levelDb[indexOfMax(levelDb)] - HELD_BELOW_DB - 10 : sustainLevelDb(levelDb) - 12
  const reach = toStep(0.06)
  const steepDb = ENDING_DB_PER_SECOND * reach * STEP_SECONDS
  let step = Math.max(
    0,
    levelDb.findLastIndex((db) => db > floorDb),
  )
  // A short, damped pluck falls steeply all along, and keeps its first half.
  const earliest = Math.max(reach, step / 2)
  while (step > earliest && levelDb[step - reach] - levelDb[step] > steepDb) step--
  const tailDb = levelDb.subarray(step, step + toStep(LONGEST_RELEASE_SECONDS))
  return { step, fallsAway: levelDb[step] - Math.min(...tailDb) > 20 }
}

function findHold(levelDb: Float32Array): [number, number] {
  const decayDb = levelDb.subarray(0, toStep(LONGEST_DECAY_SECONDS))
  const heldDb = decayDb[indexOfMax(decayDb)] - HELD_BELOW_DB
  const step = Math.max(
    0,
    decayDb.findLastIndex((db) => db > heldDb),
  )
  return [step, step]
}

/** The stretch that is steadiest in level and brightness, has no click, and comes soonest. */
function findLoop(note: Sound, levelDb: Float32Array, pitchHz: number): [number, number] {
  const last = levelDb.length - 1
  const first = Math.min(toStep(EARLIEST_LOOP_SECONDS), Math.round(last / 2))
  const length = Math.min(
    toStep(LOOP_SECONDS),
    Math.max(Math.min(last - first, toStep(1)), Math.round(0.7 * (last - first))),
  )
  const searched = excerpt(note, 0, LATEST_LOOP_SECONDS + LOOP_SECONDS + 1)
  const trebleDb = levelCurveDb(
    bandPass(bandPass(searched, 6000, Infinity), 6000, Infinity),
    Math.max(0.01, 1.5 / pitchHz),
  )
  const usualTrebleDb = smooth(trebleDb, toStep(0.1))
  const clickDb = trebleDb.map((db, step) => db - usualTrebleDb[step])
  const fullDb = quantile(levelDb, 0.75)

  let best = { from: first, costDb: Infinity }
  for (let from = first; from + length <= last && from <= toStep(LATEST_LOOP_SECONDS); from += toStep(0.05)) {
    const [levels, trebles, clicks] = [levelDb, usualTrebleDb, clickDb].map((curve) =>
      curve.subarray(from, from + length + 1),
    )
    const weakDb = Math.max(0, fullDb - mean(levels) - 3)
    const costDb =
      UNEVENNESS_WEIGHT * (spread(levels) + spread(trebles)) +
      Math.max(...clicks) +
      weakDb +
      LATENESS_DB_PER_SECOND * from * STEP_SECONDS
    if (costDb < best.costDb) best = { from, costDb }
  }
  return [best.from, best.from + length]
}

function spread(values: Float32Array): number {
  const centre = mean(values)
  return rms(values.map((value) => value - centre))
}
