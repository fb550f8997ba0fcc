// Chooses the simplest written rhythm that fits the notes: each beat is divided as coarsely as its notes allow.
import { clamp, mean, quantile } from '../../dsp/math.js'
import type { Grid } from '../../score/grid.js'
import type { Note, Score } from '../../score/score.js'
import { swungBeat } from '../../score/swing.js'
import { beatAt, secondsAt } from '../../score/tempo.js'
import { type Bars, EIGHTH, QUARTER, type Ticks } from './bar.js'

export interface WrittenNote extends Ticks {
  key: number
  slurred: boolean
  /** It was sung much shorter than it is written. */
  isStaccato?: boolean
}

/** The steps, in ticks, that may divide a beat, and what each costs a reader, as a negative log of its odds. */
const STEP_COSTS = new Map([[12, 0], [6, 3], [8, 3.5], [4, 8], [3, 9], [2, 14]])
/** The standard deviation of a note about its place is taken from the singing, within these. */
const LEAST_ERROR_SECONDS = 0.02
const MOST_ERROR_SECONDS = 0.06
/** It is measured on notes within this many beats of an eighth, which leaves out sixteenths and triplets. */
const NEAR_EIGHTH_BEATS = 1 / 8
/** Leaving out the furthest notes makes the rest seem steadier than the singer is. */
const ERROR_PER_RMS = 1.3
/** When most notes are this near to lines they were put there, and are written as they are. */
const EXACT_SECONDS = 0.001
const CLASH_COST = 1000
/** Overlapping notes that begin this close together are a chord. */
const CHORD_SECONDS = 0.04
/** A note is let go this long before its written end, for the next consonant or a breath. */
const RELEASE_SECONDS = 0.06
/** A gap is written as a rest if it lasts this many beats, or longer than its note; and never if it is this short. */
const LEAST_REST_BEATS = 0.45
const LEAST_REST_SECONDS = 0.15
const STACCATO_SHARE = 0.5

function chordsOf(notes: readonly Note[]): Note[][] {
  const chords: Note[][] = []
  for (const note of notes) {
    const first = chords.at(-1)?.[0]
    const joins = first && note.startSeconds < Math.min(first.startSeconds + CHORD_SECONDS, first.endSeconds)
    if (joins) chords[chords.length - 1].push(note)
    else chords.push([note])
  }
  return chords
}

/** The places at which one part's notes may begin and end. */
class Lines {
  /** By the start of each beat that is not simply in eighths. */
  private readonly steps = new Map<number, number>()

  private readonly errorSeconds: number
  private readonly isSnapped: boolean

  constructor(private readonly score: Score, private readonly bars: Bars, starts: number[]) {
    const offsFrom = (...steps: number[]): number[] =>
      starts.map((seconds) => Math.min(...steps.map((step) => this.nearest(seconds, step).offSeconds)))
    const nearSeconds = (NEAR_EIGHTH_BEATS * 60) / mean(score.tempo.map(({ bpm }) => bpm))
    const squares = offsFrom(EIGHTH).filter((off) => off < nearSeconds).map((off) => off * off)
    const errorSeconds = ERROR_PER_RMS * Math.sqrt(mean(squares) || 0)
    this.errorSeconds = clamp(errorSeconds, LEAST_ERROR_SECONDS, MOST_ERROR_SECONDS)
    this.isSnapped = quantile(offsFrom(...STEP_COSTS.keys()), 0.75) < EXACT_SECONDS
  }

  isOnLine(seconds: number, step?: number): boolean {
    return this.isSnapped && this.nearest(seconds, step).offSeconds < EXACT_SECONDS
  }

  beatOf(seconds: number): Ticks {
    return this.bars.beatAt(beatAt(this.score.tempo, seconds + EXACT_SECONDS) * QUARTER)
  }

  stepAt(tick: number): number {
    return this.steps.get(this.bars.beatAt(tick).start) ?? EIGHTH
  }

  /** The nearest line of the beat that holds `seconds`, its end included, and how far that is. */
  nearest(seconds: number, step?: number): { tick: number; offSeconds: number } {
    const { start, end } = this.beatOf(seconds)
    const stepTicks = step ?? this.stepAt(start)
    let best = { tick: start, offSeconds: Infinity }
    for (let tick = start; tick <= end; tick += stepTicks) {
      // Only eighths swing. Sixteenths among them are sung evenly.
      const beat = stepTicks === EIGHTH ? swungBeat(tick / QUARTER, this.score.swingPercent) : tick / QUARTER
      const offSeconds = Math.abs(secondsAt(this.score.tempo, beat) - seconds)
      if (offSeconds < best.offSeconds) best = { tick, offSeconds }
    }
    return best
  }

  /**
   * Divides the beat that holds `starts`.
   * @param taken The ticks that the notes before and after it want.
   */
  divide(beat: Ticks, starts: number[], ends: number[], taken: Ticks): void {
    const costOf = ([step, readingCost]: [number, number]): number => {
      const fits = starts.map((seconds) => this.nearest(seconds, step))
      const ticks = [taken.start, ...fits.map(({ tick }) => tick), taken.end]
      const clashCount = ticks.filter((tick, i) => tick <= ticks[i - 1]).length
      const isExact = [...starts, ...ends].every((seconds) => this.isOnLine(seconds, step))
      const misfit = fits.reduce((sum, { offSeconds }) => sum + (offSeconds / this.errorSeconds) ** 2 / 2, 0)
      return readingCost + misfit + CLASH_COST * (clashCount - Number(isExact))
    }
    const choices = [...STEP_COSTS].filter(([step]) => step % 3 === 0 || beat.end - beat.start === QUARTER)
    const costs = choices.map(costOf)
    this.steps.set(beat.start, choices[costs.indexOf(Math.min(...costs))][0])
  }
}

/** The tick of each chord, no two alike. */
function placeChords(chords: Note[][], lines: Lines): number[] {
  const ticks: number[] = []
  for (let first = 0, next = 0; first < chords.length; first = next) {
    const beat = lines.beatOf(chords[first][0].startSeconds)
    const isInBeat = (seconds: number): boolean => lines.beatOf(seconds).start === beat.start
    while (next < chords.length && isInBeat(chords[next][0].startSeconds)) next++
    const inBeat = chords.slice(first, next)
    const starts = inBeat.map(([{ startSeconds }]) => startSeconds)
    const ends = inBeat.flat().map(({ endSeconds }) => endSeconds).filter(isInBeat)
    const wanted = next < chords.length ? lines.nearest(chords[next][0].startSeconds, EIGHTH / 2).tick : Infinity
    lines.divide(beat, starts, ends, { start: ticks.at(-1) ?? -Infinity, end: wanted })
    for (const seconds of starts) {
      const { tick } = lines.nearest(seconds)
      const last = ticks.at(-1) ?? -Infinity
      ticks.push(tick > last ? tick : last + lines.stepAt(last))
    }
  }
  return ticks
}

/** Where a note that is followed by a rest ends: on a beat, unless it lies within one and began off it. */
function endBeforeRest(start: number, endSeconds: number, lines: Lines, bars: Bars): number {
  const seconds = endSeconds + RELEASE_SECONDS
  const [own, last] = [bars.beatAt(start), lines.beatOf(seconds)]
  if (start > own.start && last.start <= own.start) return lines.nearest(seconds).tick
  return Math.max(own.end, lines.nearest(seconds, last.end - last.start).tick)
}

function simplestRhythm(notes: readonly Note[], score: Score, bars: Bars): WrittenNote[] {
  const lines = new Lines(score, bars, notes.map(({ startSeconds }) => startSeconds))
  const chords = chordsOf(notes)
  const ticks = placeChords(chords, lines)
  const written = ({ key, slurred, startSeconds, endSeconds }: Note, index: number): WrittenNote => {
    const start = ticks[index]
    let next = index + 1
    while (chords[next]?.[0].startSeconds < endSeconds - RELEASE_SECONDS) next++
    const nextSeconds = chords.at(next)?.[0].startSeconds ?? Infinity
    const [startBeat, endBeat, nextBeat] = [startSeconds, endSeconds, nextSeconds].map((at) => beatAt(score.tempo, at))
    const isRest = nextSeconds - endSeconds > LEAST_REST_SECONDS &&
      nextBeat - endBeat > Math.min(LEAST_REST_BEATS, endBeat - startBeat)
    const wanted = lines.isOnLine(endSeconds)
      ? lines.nearest(endSeconds).tick
      : isRest ? endBeforeRest(start, endSeconds, lines, bars) : Infinity
    const end = Math.max(Math.min(wanted, ticks.at(next) ?? Infinity), start + lines.stepAt(start))
    const isShort = (endBeat - startBeat) * QUARTER < STACCATO_SHARE * (end - start)
    const beat = bars.beatAt(start)
    return { key, slurred, start, end, isStaccato: isShort && start === beat.start && end === beat.end }
  }
  return chords.flatMap((chord, i) => chord.map((note) => written(note, i)))
}

/** Every note is kept. @param grid That on which the notes already lie, if any. */
export function writtenRhythm(notes: readonly Note[], score: Score, bars: Bars, grid?: Grid): WrittenNote[] {
  if (grid === undefined) return simplestRhythm(notes, score, bars)
  const tickOf = (seconds: number): number => Math.round(grid.nearestLine(seconds) * grid.stepBeats * QUARTER)
  return notes.map(({ key, slurred, startSeconds, endSeconds }) => ({
    key, slurred, start: tickOf(startSeconds), end: tickOf(endSeconds),
  }))
}
