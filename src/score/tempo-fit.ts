// The tempo map that passes nearest to notes whose beats are known.
import { mean } from '../dsp/math.js'
import type { TempoMap } from './score.js'

export interface TimedBeat {
  seconds: number
  beat: number
  /** The singer came in freely, so the beats before this one may be of any length. */
  isReentry: boolean
}

/** The square of a note's error over that of a beat's change of length: some 20 ms against 5. */
const STIFFNESS = 16
const REENTRY_STIFFNESS = 0.3
/** A singer who stays this near one tempo, or one whole tempo, is given that. */
const STEADY_SECONDS = 0.025
const ROUNDING_SECONDS = 0.012
/** However a fit bends, no beat is shorter than this share of the mean. */
const SHORTEST_BEAT_SHARE = 0.3

/** Solves a symmetric positive system in place. `bands[i][d]` is the entry of row i and column i + d. */
function solveBanded(bands: number[][], values: number[]): number[] {
  const width = bands[0].length
  for (let row = 0; row < values.length; row++) {
    for (let down = 1; down < width && row + down < values.length; down++) {
      const factor = bands[row][down] / bands[row][0]
      for (let d = down; d < width; d++) bands[row + down][d - down] -= factor * bands[row][d]
      values[row + down] -= factor * values[row]
    }
  }
  for (let row = values.length - 1; row >= 0; row--) {
    for (let d = 1; d < width && row + d < values.length; d++) values[row] -= bands[row][d] * values[row + d]
    values[row] /= bands[row][0]
  }
  return values
}

/** The time of each whole beat from `firstBeat` on: a smoothing spline, by least squares. */
function smoothTimes(notes: readonly TimedBeat[], firstBeat: number): number[] {
  const count = Math.floor(notes[notes.length - 1].beat) - firstBeat + 2
  const bands = Array.from({ length: count }, () => [0, 0, 0])
  const values = new Array<number>(count).fill(0)
  const wish = (first: number, factors: number[], seconds: number, weight: number): void =>
    factors.forEach((factor, i) => {
      values[first + i] += weight * factor * seconds
      for (let j = i; j < factors.length; j++) bands[first + i][j - i] += weight * factor * factors[j]
    })
  const stiffness = new Array<number>(count).fill(STIFFNESS)
  notes.forEach(({ seconds, beat, isReentry }, i) => {
    const whole = Math.floor(beat)
    wish(whole - firstBeat, [1 - (beat - whole), beat - whole], seconds, 1)
    if (isReentry) stiffness.fill(REENTRY_STIFFNESS, Math.floor(notes[i - 1].beat) - firstBeat, whole - firstBeat + 1)
  })
  for (let i = 1; i + 1 < count; i++) wish(i - 1, [1, -2, 1], 0, stiffness[i])
  return solveBanded(bands, values)
}

/** One tempo if the singer kept to one, and otherwise a tempo for each beat. @param notes In order, over some beats. */
export function fitTempo(notes: readonly TimedBeat[]): TempoMap {
  const [middleBeat, middleSeconds] = [mean(notes.map(({ beat }) => beat)), mean(notes.map(({ seconds }) => seconds))]
  const beatSeconds = mean(notes.map(({ beat, seconds }) => (beat - middleBeat) * (seconds - middleSeconds))) /
    mean(notes.map(({ beat }) => (beat - middleBeat) ** 2))
  const firstBeat = Math.floor(notes[0].beat)
  const times = smoothTimes(notes, firstBeat)
  const strays = times.slice(1, -1).some((seconds, i) =>
    Math.abs(seconds - middleSeconds - (firstBeat + 1 + i - middleBeat) * beatSeconds) > STEADY_SECONDS)
  if (!strays) {
    const wholeBpm = Math.round(60 / beatSeconds)
    const isWhole = (Math.abs(60 / wholeBpm - beatSeconds) * times.length) / 2 < ROUNDING_SECONDS
    const bpm = isWhole ? wholeBpm : 60 / beatSeconds
    return [{ seconds: middleSeconds - (middleBeat * 60) / bpm, beat: 0, bpm }]
  }
  for (let i = 1; i < times.length; i++) times[i] = Math.max(times[i], times[i - 1] + SHORTEST_BEAT_SHARE * beatSeconds)
  return times.slice(0, -1).map((seconds, i) => ({ seconds, beat: firstBeat + i, bpm: 60 / (times[i + 1] - seconds) }))
}
