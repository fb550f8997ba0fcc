// Which instant of each sound is heard at each instant of the morph.
import { mix } from '../../dsp/math.js'
import { blur } from '../../envelope/envelope.js'
import { FRAME_SECONDS } from '../pitch/track.js'
import type { Alignment } from '../settings.js'
import { type Take, requireVoice } from '../take.js'
import { featuresOf } from './features.js'
import { type Match, warpPath } from './time-warp.js'

/** Rounds the path's corners over about 20 ms, since a sudden change of speed is heard as a warble. */
const ROUNDING_PASSES = 8

/** Matching instants in seconds, from both starts to both ends, evenly spaced along the mean of the two. */
export function alignTakes(first: Take, second: Take, alignment: Alignment): Match[] {
  let corners: Match[] = [[0, 0]]
  if (alignment === 'pitch') [first, second].forEach(requireVoice)
  if (alignment !== 'none') {
    const path = warpPath(featuresOf(first, alignment), featuresOf(second, alignment))
    corners = path.map(([a, b]) => [a * FRAME_SECONDS, b * FRAME_SECONDS])
  }
  corners.splice(Math.max(1, corners.length - 1), 1, [first.seconds, second.seconds])

  const meanOf = ([a, b]: Match): number => (a + b) / 2, gapOf = ([a, b]: Match): number => (b - a) / 2
  const seconds = (first.seconds + second.seconds) / 2, last = Math.ceil(seconds / FRAME_SECONDS)
  let corner = 1
  const gaps = Float32Array.from({ length: last + 1 }, (_, i) => {
    const mean = (seconds * i) / last
    while (corner < corners.length - 1 && meanOf(corners[corner]) < mean) corner++
    const [before, after] = [corners[corner - 1], corners[corner]]
    // Less the even stretch, so that the rounding leaves a straight path straight.
    const gap = mix(gapOf(before), gapOf(after), (mean - meanOf(before)) / (meanOf(after) - meanOf(before)))
    return gap - (gapOf([first.seconds, second.seconds]) * i) / last
  })
  for (let pass = 0; pass < ROUNDING_PASSES; pass++) {
    blur(gaps, 1)
    gaps[0] = gaps[last] = 0
  }
  return Array.from(gaps, (gap, i) => [(first.seconds * i) / last - gap, (second.seconds * i) / last + gap])
}

/** The amount at the start of one pass through the sounds, and at its end. */
export type Pass = readonly [from: number, to: number]

export interface Moment {
  firstSeconds: number
  secondSeconds: number
  amount: number
}

/** One pass along the matches. At each point its clock runs at a speed between the two sounds' own. */
export class Timeline {
  readonly seconds: number
  /** When each match is heard. */
  private readonly times: Float64Array
  private index = 1

  constructor(private readonly matches: readonly Match[], private readonly pass: Pass) {
    this.times = new Float64Array(matches.length)
    for (let i = 1; i < matches.length; i++) {
      const step = mix(matches[i][0] - matches[i - 1][0], matches[i][1] - matches[i - 1][1], this.amountAt(i - 0.5))
      this.times[i] = this.times[i - 1] + Math.max(0, step)
    }
    this.seconds = this.times[matches.length - 1]
  }

  /** Ask in order of time. Before the start and after the end, both sounds run on at their own speed. */
  at(seconds: number): Moment {
    const { times, matches } = this, within = Math.max(0, Math.min(this.seconds, seconds))
    while (times[this.index] < within) this.index++
    const { index } = this, part = (within - times[index - 1]) / (times[index] - times[index - 1] || 1)
    const [firstSeconds, secondSeconds] = [0, 1].map((side) =>
      mix(matches[index - 1][side], matches[index][side], part) + seconds - within)
    return { firstSeconds, secondSeconds, amount: this.amountAt(index - 1 + part) }
  }

  private amountAt(index: number): number {
    return mix(this.pass[0], this.pass[1], index / (this.matches.length - 1))
  }
}
