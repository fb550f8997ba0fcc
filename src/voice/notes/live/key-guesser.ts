// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { clamp } from '../../../dsp/math.js'
import { NO_NOTES, nearestAllowedKey } from '../../../music/scale.js'

/** The habit is the mean over about ten notes of how far they moved after they began, counting a semitone at most. */
const HABIT_RATE = 0.1
/** A note settles this far from where it was aimed, on average. */
const SETTLING_SEMITONES = 0.35
/** A singer comes back to within this of the pitches of their last notes, and any other keeps this weight. */
const RETURN_SEMITONES = 0.2
const UNFAMILIAR = 0.15
/** A note is half forgotten some twenty notes later. */
const KEPT_PER_NOTE = 0.97
/** A pitch that is this near a key keeps it, whatever was sung before. */
const IN_TUNE_SEMITONES = 0.1
const PLACES_PER_KEY = 8
const KEY_COUNT = 128

/** Guesses where a new note will settle, by the way this singer starts notes and by the pitches lately sung. */
export class KeyGuesser {
  /** The odds of the next best key against the last guess, from 0 to 1. */
  doubt = 0
  private habitSemitones = 0
  private firstPitch = NaN
  /** Each key's places run from half a semitone under it to half a semitone over. */
  private readonly familiarity = new Float32Array(KEY_COUNT * PLACES_PER_KEY)

  /** The allowed key that is likeliest to be nearest, in the end, to a syllable that starts on this pitch. */
  guess(pitch: number, allowedNotes: Int): Int {
    const aim = pitch + this.habitSemitones
    const nearest = clamp(Math.round(aim), 1, KEY_COUNT - 2) | 0
    const other = aim < nearest ? nearest - 1 : nearest + 1
    const isInTune = Math.abs(aim - nearest) < IN_TUNE_SEMITONES
    const odds = isInTune ? Infinity : this.likelihood(nearest, aim) / this.likelihood(other, aim)
    this.firstPitch = pitch
    this.doubt = Math.min(odds, 1 / odds)
    if (allowedNotes !== NO_NOTES) return nearestAllowedKey(aim, allowedNotes)
    return odds < 1 ? other : nearest
  }

  /** Call once for each note that has settled, when it is over. */
  learn(centre: number): void {
    const { familiarity } = this
    for (let place = 0; place < familiarity.length; place++) {
      const distance = Math.abs(pitchAt(place) - centre) / RETURN_SEMITONES
      // The small constant keeps a long show out of the slow denormal numbers.
      const nearness = distance < 3 ? Math.exp(-distance * distance / 2) : 1e-9
      familiarity[place] = KEPT_PER_NOTE * familiarity[place] + nearness
    }
    if (Number.isNaN(this.firstPitch)) return
    this.habitSemitones += HABIT_RATE * (clamp(centre - this.firstPitch, -1, 1) - this.habitSemitones)
    this.firstPitch = NaN
  }

  /** Says that the note to be learnt next was slurred into, and so tells nothing of how syllables start. */
  slur(): void {
    this.firstPitch = NaN
  }

  private likelihood(key: Int, aim: number): number {
    let sum = 0
    for (let place = key * PLACES_PER_KEY; place < (key + 1) * PLACES_PER_KEY; place++) {
      sum += (UNFAMILIAR + this.familiarity[place]) * Math.exp(-Math.abs(pitchAt(place) - aim) / SETTLING_SEMITONES)
    }
    return sum
  }
}

function pitchAt(place: Int): number {
  return (place + 0.5) / PLACES_PER_KEY - 0.5
}
