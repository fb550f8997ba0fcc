// Finds, in a whole note's bend, the scoop at its start and the fall or doit at its end that were meant.
import { placeOf } from '../score/curve.js'
import type { Curve } from '../score/score.js'

/** Every singer slides a semitone or so into and out of a note. One that is further and slower than these is meant. */
const LEAST_SCOOP_SEMITONES = 1.5
const LEAST_SCOOP_SECONDS = 0.14
const LEAST_FALL_SEMITONES = 2.5
const LEAST_FALL_SECONDS = 0.12
/** A slide has arrived, or has not yet left, while it is this near the note's centre. */
const NEAR_SEMITONES = 0.3
/** From one value to the next, more than this is a slip of the pitch tracker or a step of a bend wheel. */
const LEAP_SEMITONES = 4

/** The index nearest to one end at which the bend is at the centre, and how far it strays between the two. */
function excursion({ values }: Curve, centre: number, step: 1 | -1): { index: number; semitones: number } {
  let index = step === 1 ? 0 : values.length - 1
  const side = Math.sign(values[index] - centre)
  let furthest = 0
  for (; side * (values[index] - centre) > NEAR_SEMITONES; index += step) {
    if (Math.abs(values[index + step] - values[index]) > LEAP_SEMITONES) return { index, semitones: 0 }
    furthest = Math.max(furthest, side * (values[index] - centre))
  }
  const arrives = index >= 0 && index < values.length
  return { index, semitones: arrives ? side * furthest : 0 }
}

/** Where a deliberate scoop up to the note ends, as a share of the note; 0 if it has none. */
export function scoopEnd(bend: Curve, centre: number, noteSeconds: number): number {
  const { index, semitones } = excursion(bend, centre, 1)
  if (semitones > -LEAST_SCOOP_SEMITONES) return 0
  return placeOf(bend, index) * noteSeconds >= LEAST_SCOOP_SECONDS ? placeOf(bend, index) : 0
}

/** Where a deliberate fall or doit begins, as a share of the note; 1 if it has none. */
export function fallStart(bend: Curve, centre: number, noteSeconds: number): number {
  const { index, semitones } = excursion(bend, centre, -1)
  if (Math.abs(semitones) < LEAST_FALL_SEMITONES) return 1
  return (1 - placeOf(bend, index + 1)) * noteSeconds >= LEAST_FALL_SECONDS ? placeOf(bend, index + 1) : 1
}
