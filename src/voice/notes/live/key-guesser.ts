// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../../../wasm/int.js'
import { NO_NOTES, nearestAllowedKey } from '../../../music/scale.js'
import type { HeldPitch } from './held-pitch.js'
import type { History } from './history.js'

/** A note is learnt from once it has been settled for this long. */
const LEARNING_SECONDS = 0.12
/** The habit is the mean over about ten notes of how far they moved after they began, counting a semitone at most. */
const HABIT_RATE = 0.1
/** A key just sung draws a guess from this far past halfway. Under 0.5, so that a pitch in tune keeps its key. */
const FAMILIAR_SEMITONES = 0.25
const FAMILIARITY_KEPT_PER_NOTE = 0.95
const KEY_COUNT = 128

/** Guesses where a new note will settle, by the way this singer starts notes and by the keys lately sung. */
export class KeyGuesser {
  private habitSemitones = 0
  private firstPitch = NaN
  private hasLearnt = true
  private readonly familiarity = new Float32Array(KEY_COUNT)

  constructor(private readonly pitches: History) {}

  guess(allowedNotes: Int, isSlurred: boolean): Int {
    const pitch = this.pitches.newest
    this.firstPitch = isSlurred ? NaN : pitch
    this.hasLearnt = false
    const aim = isSlurred ? pitch : pitch + this.habitSemitones
    if (allowedNotes !== NO_NOTES) return nearestAllowedKey(aim, allowedNotes)
    const below = Math.max(0, Math.min(KEY_COUNT - 2, Math.floor(aim))) | 0
    const halfway = below + 0.5 + FAMILIAR_SEMITONES * (this.familiarity[below] - this.familiarity[below + 1])
    return aim < halfway ? below : below + 1
  }

  /** Call on every frame of a note. */
  learn({ centre, settledSeconds }: HeldPitch): void {
    if (this.hasLearnt || settledSeconds < LEARNING_SECONDS) return
    this.hasLearnt = true
    for (let key = 0; key < KEY_COUNT; key++) this.familiarity[key] *= FAMILIARITY_KEPT_PER_NOTE
    this.familiarity[Math.round(centre) | 0] = 1
    if (Number.isNaN(this.firstPitch)) return
    this.habitSemitones += HABIT_RATE * (Math.max(-1, Math.min(1, centre - this.firstPitch)) - this.habitSemitones)
  }
}
