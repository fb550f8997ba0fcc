import { median } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { LEVEL_SECONDS, STEP_SECONDS, indexOfMax, levelCurveDb, secondsOf, toStep } from './curves.js'
import type { Span } from './markers.js'
import type { RoughPitch } from './rough-pitch.js'

/** A note is over once it has fallen this far, and another has begun once the level rises as far again. */
const GAP_DB = 18
/** A string can be plucked again while it rings: a jump this large within `JUMP_SECONDS`. */
const [JUMP_DB, JUMP_SECONDS] = [9, 0.05]
/** The dip of a deep tremolo is no such thing: the note was as loud less than this long before. */
const TREMOLO_SECONDS = 0.2
/** What is this far under the loudest note is not another note. */
const FAINTEST_DB = 32
/** Further down a decay, a ringing neighbour or one surviving partial can pass for a new pitch. */
const STRONG_DB = 12
const PITCH_STEP_SECONDS = 0.1
/** A slurred note counts once it has held its pitch this closely for this many pitch steps. */
export const HELD_SEMITONES = 0.35
const HELD_STEPS = 3

/**
 * Cuts a recording at its gaps, its new attacks and its slurs between long notes, at any pitch. The spans cover it all,
 * and need not all be notes.
 */
export function cutIntoSpans(sound: Sound, pitch: RoughPitch): Span[] {
  const levelDb = levelCurveDb(sound, LEVEL_SECONDS)
  const attacks = [0, ...findAttacks(levelDb), levelDb.length]
  const cuts = attacks
    .slice(1)
    .flatMap((to, index) => [attacks[index], ...findSlurs(levelDb, attacks[index], to, pitch)])
  const seconds = [...cuts.map((step) => step * STEP_SECONDS), secondsOf(sound)]
  return cuts.map((_, index) => ({ fromSeconds: seconds[index], toSeconds: seconds[index + 1] }))
}

/** The lowest point before each attack but the first. */
function findAttacks(levelDb: Float32Array): number[] {
  const faintestDb = levelDb[indexOfMax(levelDb)] - FAINTEST_DB
  const cuts: number[] = []
  let [peak, valley] = [0, 0]
  for (let step = 1; step < levelDb.length; step++) {
    const db = levelDb[step]
    if (db <= levelDb[valley]) valley = step
    const before = Math.max(peak, step - toStep(JUMP_SECONDS))
    const fallenDb = levelDb[peak] - levelDb[valley]
    const afterGap = fallenDb > GAP_DB && db - levelDb[valley] > GAP_DB
    const earlierDb = (): number =>
      Math.max(...levelDb.subarray(Math.max(0, before - toStep(TREMOLO_SECONDS)), before + 1))
    const jumped = fallenDb > JUMP_DB && db - levelDb[before] > JUMP_DB && db - earlierDb() > JUMP_DB / 2
    const begins = (afterGap || jumped) && db > faintestDb && levelDb[peak] > faintestDb
    if (begins) cuts.push(jumped ? before : valley)
    if (begins || db > levelDb[peak]) peak = valley = step
  }
  return cuts
}

/** Where one held pitch gives way at once to another. A glide holds no pitch, and vibrato stays around one. */
function findSlurs(levelDb: Float32Array, from: number, to: number, pitch: RoughPitch): number[] {
  const stride = toStep(PITCH_STEP_SECONDS)
  const part = levelDb.subarray(from, to)
  const strongDb = part[indexOfMax(part)] - STRONG_DB
  const steps = Array.from({ length: Math.floor(part.length / stride) }, (_, index) => from + index * stride)
  const keys = steps.map((step) => (levelDb[step] > strongDb ? pitch.keyAt(step * STEP_SECONDS) : NaN))
  const held = (first: number): number => {
    const run = keys.slice(first, first + HELD_STEPS)
    return run.length === HELD_STEPS && Math.max(...run) - Math.min(...run) <= HELD_SEMITONES ? median(run) : NaN
  }
  const changes: number[] = []
  for (let index = HELD_STEPS; index < keys.length; index++) {
    const interval = Math.abs(held(index + 1) - held(index - HELD_STEPS))
    const abrupt =
      Math.max(Math.abs(keys[index + 1] - keys[index]), Math.abs(keys[index] - keys[index - 1])) >= 0.6 * interval
    if (!isNewNote(interval) || !abrupt) continue
    changes.push(index)
    index += HELD_STEPS
  }
  // A wide vibrato can look like a slur from close by, but not over the whole of both notes.
  const keyBetween = (first = 0, end = keys.length): number => median(keys.slice(first, end).filter(Number.isFinite))
  return changes
    .filter((index, i) =>
      isNewNote(Math.abs(keyBetween(index + 1, changes[i + 1]) - keyBetween(changes[i - 1], index))),
    )
    .map((index) => findChange(steps[index - 1], steps[index + 1], keys[index - 1], keys[index + 1], pitch))
}

/** An octave or a twelfth is more often one note whose partials trade places. */
export function isNewNote(semitones: number): boolean {
  return semitones >= 0.75 && [12, 19, 24].every((overtone) => Math.abs(semitones - overtone) > 0.6)
}

/** The first step that is nearer the new key than the old. */
function findChange(from: number, to: number, oldKey: number, newKey: number, pitch: RoughPitch): number {
  while (to - from > 1) {
    const middle = Math.floor((from + to) / 2)
    const key = pitch.keyAt(middle * STEP_SECONDS)
    if (Math.abs(key - newKey) < Math.abs(key - oldKey)) to = middle
    else from = middle
  }
  return to
}
