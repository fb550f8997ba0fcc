// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The model of notes: a hidden Markov model, in which the singer is either in a gap or holding one of many pitches.
// Costs stand for negative log likelihoods. Each step of Viterbi's algorithm keeps the cheapest path to every state.
// Live playing follows the path that is now the cheapest, and a take traces the last one back.
import type { Int } from '../../wasm/int.js'
import { clamp, share } from '../../dsp/math.js'
import { tabulate } from '../../dsp/table.js'
import { History } from './history.js'

const LEVELS_PER_SEMITONE = 4
const LEVEL_COUNT = 128 * LEVELS_PER_SEMITONE
/** The sung pitch is placed this many times more finely than the levels. */
const PLACES_PER_LEVEL = 4
/** The sung pitch strays from its note's by a Cauchy distribution of this width, whose tails forgive a scoop. */
const STRAY_SEMITONES = 0.45
const MISFITS = tabulate(LEVEL_COUNT * PLACES_PER_LEVEL, (places) =>
  Math.log(1 + (places / (PLACES_PER_LEVEL * LEVELS_PER_SEMITONE * STRAY_SEMITONES)) ** 2))
/**
 * Only a pitch that moves more slowly than this tells of a note, and a faster one has this much of its say. That is
 * what parts a quick run, which rests on each note, from a vibrato or a slide, which never rests.
 */
const STILL_SEMITONES_PER_SECOND = 5
const MOVING_WEIGHT = 0.05

/** A note that starts a syllable costs this, less as the cues are stronger, and pays its way where they pass 1. */
const SYLLABLE_COST = 0.52
/** A slur likewise, but it must move this far, since less is a note that sags or is corrected. */
const SLUR_COST = 0.05
export const LEAST_SLUR_SEMITONES = 0.75
const LEAST_SLUR_LEVELS = LEAST_SLUR_SEMITONES * LEVELS_PER_SEMITONE
/** A dip this deep is as likely a gap as a note. */
const EVEN_DIP_DB = 8
/** What a second of plain vowel costs a gap. A second of consonant or silence saves it twice as much. */
const GAP_COST = 1.4

export class NoteLattice {
  /** Counts the steps since `reset`. */
  step = 0
  // The cheapest path that ends in a note.
  /** A fractional key. */
  pitch = 0
  noteStep = 0
  isSlurred = false
  /** Where the gap began, if the path that ends in one is cheaper still; otherwise -1. */
  gapStep = -1
  /** 1 for a pitch that has lately been level, down to 0 for one that is moving. */
  stillness = 0
  /** How long the voice has rested on any pitch since `reset`: each step counts as far as it is still and a vowel. */
  restedSeconds = 0

  private gapCost = 0
  private lastGapStep = 0
  private noteCost = Infinity
  private bestLevel: Int = 0
  // Only the levels that the voice has come near are kept.
  private lowest: Int = 0
  private highest: Int = -1
  private readonly costs = new Float64Array(LEVEL_COUNT)
  /** The step at which each level's note began, and a half more if by a slur. */
  private readonly starts = new Float64Array(LEVEL_COUNT)
  private readonly pitches: History
  private readonly stillSteps: Int

  /** @param stillSeconds The pitch's speed is measured over this long. */
  constructor(private readonly stepSeconds: number, private readonly stillSeconds: number) {
    this.stillSteps = Math.round(stillSeconds / stepSeconds) | 0
    this.pitches = new History(this.stillSteps)
  }

  /** Starts again, from a gap. */
  reset(): void {
    this.step = this.restedSeconds = this.gapCost = this.lastGapStep = 0
    this.noteCost = Infinity
    this.highest = -1
  }

  /** Starts again, from a note known to be on this pitch. To move it by as much as a slur costs as much as one. */
  hold(pitch: number): void {
    this.reset()
    this.process(pitch, 0, 1)
    for (let level = this.lowest; level <= this.highest; level++) {
      this.costs[level] += (SLUR_COST * Math.abs(level - this.bestLevel)) / LEAST_SLUR_LEVELS
    }
  }

  /** Widens the levels to reach this pitch, so that a note can be on it before the voice is. */
  cover(pitch: number): void {
    const level = clamp(Math.round(pitch * LEVELS_PER_SEMITONE), 0, LEVEL_COUNT - 1) | 0
    if (this.highest < 0) {
      this.lowest = level
      this.highest = level - 1
    }
    for (; this.lowest > level; this.lowest--) this.costs[this.lowest - 1] = Infinity
    for (; this.highest < level; this.highest++) this.costs[this.highest + 1] = Infinity
  }

  /**
   * @param pitch A fractional key, held across holes.
   * @param dipDb How far the sonority lies under the nearby vowels'; infinite where there is no voice.
   * @param strength That of the cues to a syllable which starts at this step.
   */
  process(pitch: number, dipDb: number, strength: number): void {
    const { pitches, stepSeconds, noteCost } = this
    this.cover(pitch - 2)
    this.cover(pitch + 2)
    pitches.push(pitch)
    pitches.survey(this.stillSteps)
    this.stillness = share(pitches.spread / this.stillSeconds, STILL_SEMITONES_PER_SECOND, 0)
    const vowel = Math.max(-1, 1 - dipDb / EVEN_DIP_DB)

    if (noteCost < this.gapCost) {
      this.gapCost = noteCost
      this.lastGapStep = this.step
    }
    const syllableCost = this.gapCost + SYLLABLE_COST * (1 - strength)
    const slurCost = noteCost + SLUR_COST * (1 - clamp(strength, 0, 1))
    const weight = stepSeconds * Math.max(0, vowel) * (MOVING_WEIGHT + this.stillness)
    this.restedSeconds += weight
    this.advanceNotes(pitch, weight, syllableCost, slurCost)
    this.gapCost += stepSeconds * GAP_COST * (vowel > 0 ? vowel : 2 * vowel)

    this.pitch = this.finerLevel() / LEVELS_PER_SEMITONE
    this.noteStep = Math.floor(this.starts[this.bestLevel])
    this.isSlurred = this.starts[this.bestLevel] > this.noteStep
    this.gapStep = this.gapCost < this.noteCost ? this.lastGapStep : -1
    this.step++
  }

  /** The lowest point of a parabola through the best level's cost and its neighbours'. */
  private finerLevel(): number {
    const { costs, bestLevel } = this
    if (bestLevel <= this.lowest || bestLevel >= this.highest) return bestLevel
    const below = costs[bestLevel - 1] - this.noteCost, above = costs[bestLevel + 1] - this.noteCost
    return bestLevel + (below + above > 0 ? (below - above) / (2 * (below + above)) : 0)
  }

  private advanceNotes(pitch: number, weight: number, syllableCost: number, slurCost: number): void {
    const { costs, starts, step } = this
    const from = this.bestLevel
    const place = clamp(Math.round(pitch * LEVELS_PER_SEMITONE * PLACES_PER_LEVEL), 0, MISFITS.length - 1) | 0
    let least = Infinity
    for (let level = this.lowest; level <= this.highest; level++) {
      const slurs = slurCost < syllableCost && Math.abs(level - from) >= LEAST_SLUR_LEVELS
      const freshCost = slurs ? slurCost : syllableCost
      if (freshCost < costs[level]) {
        costs[level] = freshCost
        starts[level] = slurs ? step + 0.5 : step
      }
      costs[level] += weight * MISFITS[Math.abs(PLACES_PER_LEVEL * level - place)]
      if (costs[level] >= least) continue
      least = costs[level]
      this.bestLevel = level
    }
    this.noteCost = least
  }
}
