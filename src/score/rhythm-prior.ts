// How likely a melody is to go from one place in the bar to another. Each place has a chance of taking the next note,
// by its strength, and a note that passes a strong place by pays for that.
import { barBeats } from './notes.js'
import type { Meter } from './score.js'

/** Sixteenths and eighth-note triplets are both whole numbers of these. */
export const TICKS_PER_BEAT = 12

/** The chance that a melody has a note on each kind of place. */
const CHANCES = { bar: 0.8, halfBar: 0.66, pulse: 0.58, eighth: 0.27, sixteenth: 0.025, triplet: 0.008 }
/** A melody tends to keep a note value up, however weak the places that this takes it to. */
const RUN_CHANCE = 0.5
/** A sixteenth or a triplet seldom stands alone: the next place of its kind, or a stronger one, takes a note. */
const FIGURE_CHANCE = 0.7
/** A rest of more than this many beats is no less likely for being longer. */
const LONGEST_COUNTED_BEATS = 4

/** In 6/8, 9/8 and 12/8 a musician counts dotted quarters. */
export const isCompound = ({ count, unit }: Meter): boolean => unit >= 8 && count % 3 === 0

/** The length, in quarter notes, of what a foot would tap. */
export const pulseBeats = (meter: Meter): number => (isCompound(meter) ? 12 / meter.unit : 1)

export class RhythmPrior {
  readonly barTicks: number
  private readonly chances: number[]
  private readonly known = new Map<number, number>()

  constructor(meter: Meter) {
    const barTicks = (this.barTicks = barBeats(meter) * TICKS_PER_BEAT)
    const pulseTicks = pulseBeats(meter) * TICKS_PER_BEAT
    this.chances = Array.from({ length: barTicks }, (_, tick) => {
      if (tick === 0) return CHANCES.bar
      if (tick % pulseTicks === 0) return 2 * tick === barTicks ? CHANCES.halfBar : CHANCES.pulse
      if (tick % (TICKS_PER_BEAT / 2) === 0) return CHANCES.eighth
      if (tick % (TICKS_PER_BEAT / 4) === 0) return CHANCES.sixteenth
      return tick % (TICKS_PER_BEAT / 3) === 0 && !isCompound(meter) ? CHANCES.triplet : 0
    })
  }

  /** 0 where no note may begin. */
  chanceAt(tick: number): number {
    return this.chances[tick % this.barTicks]
  }

  /** Whether a place is a bar line, or halves a bar. */
  isStrong(tick: number): boolean {
    return this.chanceAt(tick) >= CHANCES.halfBar
  }

  /** The log of the chance that the note after one at `fromTick` is `ticks` later, given the last step. */
  logChance(fromTick: number, ticks: number, lastTicks: number): number {
    const from = fromTick % this.barTicks
    const countedTicks = LONGEST_COUNTED_BEATS * TICKS_PER_BEAT
    if (ticks > countedTicks) return this.logPassing(from, countedTicks, 0) + 2 * Math.log(this.chanceAt(from + ticks))
    const runTicks = lastTicks <= TICKS_PER_BEAT ? lastTicks : 0
    const key = (from * (countedTicks + 1) + ticks) * (TICKS_PER_BEAT + 1) + runTicks
    let log = this.known.get(key)
    if (log === undefined) {
      log = this.logPassing(from, ticks - 1, runTicks) + Math.log(this.chanceAfter(from, ticks, runTicks))
      this.known.set(key, log)
    }
    return log
  }

  private logPassing(from: number, ticks: number, runTicks: number): number {
    let passing = 1
    for (let step = 1; step <= ticks; step++) passing *= 1 - this.chanceAfter(from, step, runTicks)
    return Math.log(passing)
  }

  private chanceAfter(from: number, ticks: number, runTicks: number): number {
    const chance = this.chanceAt(from + ticks)
    const own = this.chanceAt(from)
    const figureTicks =
      own === CHANCES.triplet ? TICKS_PER_BEAT / 3 : own === CHANCES.sixteenth ? TICKS_PER_BEAT / 4 : 0
    if (chance === 0) return 0
    return Math.max(chance, ticks === figureTicks ? FIGURE_CHANCE : 0, ticks === runTicks ? RUN_CHANCE : 0)
  }
}
