// Which of a large chord's tones four horns play. Held keys name no root, so it is told from the tones themselves.
import { PITCH_CLASSES, isAllowed, maskOf } from './scale.js'

const PARTS = 4
/** What shows a tone to be the root, each as the semitones above it and a weight: seventh, third, fifth and ninth. */
const SIGNS: readonly (readonly [number[], number])[] = [
  [[10], 2.1], [[11], 2], [[4], 1.6], [[3], 1.5], [[7], 1], [[1, 2], 1],
]
/** Above the root, in the order that arrangers leave them out: the bass has the root, and the fifth says least. */
const DISPENSABLE_SEMITONES = [0, 7]

const countOf = (notes: number): number => PITCH_CLASSES.filter((pitchClass) => isAllowed(pitchClass, notes)).length

/** Takes and gives a mask. A chord of up to four tones is kept whole. */
export function fourPartsOf(notes: number): number {
  if (countOf(notes) <= PARTS) return notes
  const evidence = (root: number): number =>
    SIGNS.reduce((sum, [steps, weight]) => sum + (notes & maskOf(root, steps) ? weight : 0), 0)
  const root = PITCH_CLASSES.filter((pitchClass) => isAllowed(pitchClass, notes))
    .reduce((best, other) => (evidence(other) > evidence(best) ? other : best))
  return DISPENSABLE_SEMITONES.reduce(
    (left, step) => (countOf(left) > PARTS ? left & ~maskOf(root, [step]) : left), notes,
  )
}
