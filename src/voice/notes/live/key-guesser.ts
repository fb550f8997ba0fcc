// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { clamp } from '../../../dsp/math.js'
import { NO_NOTES, nearestAllowedKey } from '../../../music/scale.js'

/** The singer's habits are means over about this many notes. */
const HABIT_NOTES = 12
/** How far notes settle from their first pitch, on average, at least and at most. */
const LEAST_SETTLING_SEMITONES = 0.05
const MOST_SETTLING_SEMITONES = 0.35
/** A note that starts this far from the middle of the singer's range does all of its settling toward it. */
const OUTLYING_SEMITONES = 7
/** A singer comes back to within this of the pitches of their last notes, and any other keeps this weight. */
const RETURN_SEMITONES = 0.2
const UNFAMILIAR = 0.2
/** A note is half forgotten some twenty notes later. */
const KEPT_PER_NOTE = 0.97
const PLACES_PER_KEY = 8
const KEY_COUNT = 128

/** Guesses where a new note will settle, by the way this singer starts notes and by the pitches lately sung. */
export class KeyGuesser {
  /** The odds of the next best key against the last guess, from 0 to 1. */
  doubt = 0
  /** How much higher notes settle than was expected. */
  private habitSemitones = 0
  /** It is small for an exact singer, who is then taken at their word. */
  private settlingSemitones = LEAST_SETTLING_SEMITONES
  private middlePitch = 0
  private noteCount = 0
  private firstPitch = NaN
  /** Each key's places run from half a semitone under it to half a semitone over. */
  private readonly familiarity = new Float32Array(KEY_COUNT * PLACES_PER_KEY)

  /** The allowed key that is likeliest to be nearest, in the end, to a syllable that starts on this pitch. */
  guess(pitch: number, allowedNotes: Int): Int {
    const aim = this.aimOf(pitch)
    const nearest = clamp(Math.round(aim), 1, KEY_COUNT - 2) | 0
    const other = aim < nearest ? nearest - 1 : nearest + 1
    const odds = this.likelihood(nearest, aim) / this.likelihood(other, aim)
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
    this.noteCount = Math.min(HABIT_NOTES, this.noteCount + 1)
    if (!Number.isNaN(this.firstPitch)) this.learnStart(centre)
    this.middlePitch += (centre - this.middlePitch) / this.noteCount
    this.firstPitch = NaN
  }

  /** Says that the note to be learnt next was slurred into, and so tells nothing of how syllables start. */
  slur(): void {
    this.firstPitch = NaN
  }

  /** A note counts for a semitone at most: one that moved further was not where it seemed to start. */
  private learnStart(centre: number): void {
    const { firstPitch } = this
    this.habitSemitones += clamp(centre - this.aimOf(firstPitch), -1, 1) / HABIT_NOTES
    const settledSemitones = clamp(Math.abs(centre - firstPitch), LEAST_SETTLING_SEMITONES, 1)
    this.settlingSemitones += (settledSemitones - this.settlingSemitones) / (this.noteCount + 1)
  }

  private get spreadSemitones(): number {
    return Math.min(MOST_SETTLING_SEMITONES, this.settlingSemitones)
  }

  private aimOf(pitch: number): number {
    const outlying = this.noteCount > 0 ? clamp((pitch - this.middlePitch) / OUTLYING_SEMITONES, -1, 1) : 0
    return pitch + this.habitSemitones - outlying * this.spreadSemitones
  }

  private likelihood(key: Int, aim: number): number {
    const { spreadSemitones } = this
    let sum = 0
    for (let place = key * PLACES_PER_KEY; place < (key + 1) * PLACES_PER_KEY; place++) {
      sum += (UNFAMILIAR + this.familiarity[place]) * Math.exp(-Math.abs(pitchAt(place) - aim) / spreadSemitones)
    }
    return sum
  }
}

function pitchAt(place: Int): number {
  return (place + 0.5) / PLACES_PER_KEY - 0.5
}
