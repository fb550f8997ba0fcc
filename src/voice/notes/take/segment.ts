// The cheapest way to explain a phrase as a series of level pitches, by dynamic programming.
// Costs are in semitone-seconds: the area between the sung pitch and the note's.
import type { Phrase } from './phrases.js'

const LEVELS_PER_SEMITONE = 4
/** More than half a cycle of wide vibrato or a scoop would save, and less than a short note a semitone away does. */
const NOTE_COST = 0.13
/** A rise of this much pays for a new note by itself, even on the same pitch. */
const SYLLABLE_RISE_DB = 5
/** Being further out costs no more, so that a moment in the wrong octave is not worth a note. */
const FURTHEST_SEMITONES = 2

/** The rows of the phrase at which notes start, in order, the first being 0. */
export function noteStarts({ pitch, riseDb, weight }: Phrase, stepSeconds: number): number[] {
  let lowest = Infinity
  let highest = -Infinity
  for (let row = 0; row < pitch.length; row++) {
    lowest = Math.min(lowest, pitch[row])
    highest = Math.max(highest, pitch[row])
  }
  // For each level, the cost of the best path that is now on it, and the row where that path's last note began.
  const costs = new Float64Array(Math.ceil((highest - lowest) * LEVELS_PER_SEMITONE) + 1)
  const starts = new Int32Array(costs.length)
  const bestStartAt = new Int32Array(pitch.length)
  let bestCost = Infinity
  for (let row = 0; row < pitch.length; row++) {
    const freshCost = bestCost + NOTE_COST * (1 - riseDb[row] / SYLLABLE_RISE_DB)
    const sungLevel = (pitch[row] - lowest) * LEVELS_PER_SEMITONE
    const costPerLevel = (weight[row] * stepSeconds) / LEVELS_PER_SEMITONE
    bestCost = Infinity
    for (let level = 0; level < costs.length; level++) {
      if (freshCost <= costs[level]) {
        costs[level] = freshCost
        starts[level] = row
      }
      costs[level] += costPerLevel * Math.min(Math.abs(sungLevel - level), FURTHEST_SEMITONES * LEVELS_PER_SEMITONE)
      if (costs[level] < bestCost) {
        bestCost = costs[level]
        bestStartAt[row] = starts[level]
      }
    }
  }
  const result: number[] = []
  for (let end = pitch.length; end > 0; end = bestStartAt[end - 1]) result.push(bestStartAt[end - 1])
  return result.reverse()
}
