// A pitch for every instant of a whole recording, voiced or not, by dynamic programming.
import { mix, quantile, share } from '../../dsp/math.js'
import { type Period, nearestPeriod } from '../../dsp/period.js'
import { powerToDb } from '../../dsp/units.js'
import type { Report } from '../progress.js'
import { ANALYSIS_RATE_HZ, PITCH_STEPS, PitchSalience, STEPS_PER_OCTAVE, stepHz } from './salience.js'
import { FRAME_SECONDS, type PitchTrack, runsOf } from './track.js'

const HOP_SAMPLES = ANALYSIS_RATE_HZ * FRAME_SECONDS
/** The search looks at every second frame, since its windows are five frames long. */
const SEARCH_FRAMES = 2
/** An octave's leap and return must gain as much salience as two whole frames hold. */
const COST_PER_STEP = 1 / STEPS_PER_OCTAVE / SEARCH_FRAMES
/** This far under the loud parts, a periodic sound is taken for hum or spill. */
const QUIET_DB = 35
/** Correlations between one period and the next. */
const FAIRLY_PERIODIC = 0.5
const CLEARLY_PERIODIC = 0.8
/** A voiced stretch, or a gap in one, must last this many frames to count. */
const SHORTEST_RUN = 3
/** A shorter comparison than this finds a period in noise. */
const LEAST_MATCH_SAMPLES = 0.015 * ANALYSIS_RATE_HZ
/** A semitone: how far from the path the exact period is sought. */
const REFINING_STEPS = 3
/** Stands in where a recording has no pitch at all. */
const NOMINAL_PITCH_HZ = 150

/** @param samples At ANALYSIS_RATE_HZ. */
export function trackPitch(samples: Float32Array, report: Report): PitchTrack {
  const frameCount = Math.floor(samples.length / HOP_SAMPLES) + 1
  const levelDb = Float32Array.from({ length: frameCount }, (_, frame) => levelAround(samples, frame * HOP_SAMPLES))
  const peakDb = quantile(levelDb, 1), loudDb = quantile(levelDb.filter((db) => db > peakDb - 50), 0.9)
  const audibility = levelDb.map((db) => share(db, loudDb - QUIET_DB - 10, loudDb - QUIET_DB + 10))
  const roughSteps = bestPath(samples, audibility.filter((_, frame) => frame % SEARCH_FRAMES === 0), report)
  const pitchHz = new Float32Array(frameCount), periodicity = new Float32Array(frameCount)
  for (let frame = 0; frame < frameCount; frame++) {
    const before = roughSteps[Math.floor(frame / SEARCH_FRAMES)]
    // A faint frame keeps the rough pitch, since a short run of them may yet count as voiced.
    pitchHz[frame] = stepHz(before)
    if (audibility[frame] < 0.5) continue
    const after = roughSteps[Math.ceil(frame / SEARCH_FRAMES)] ?? before
    const { lagSamples, likeness } = periodBetween(samples, frame * HOP_SAMPLES, before, after)
    pitchHz[frame] = ANALYSIS_RATE_HZ / lagSamples
    periodicity[frame] = likeness
  }
  const voiced = decideVoicing(periodicity)
  bridgeGaps(pitchHz, voiced)
  return { pitchHz, voiced, levelDb, loudDb }
}

/** Over two hops, and without any constant offset. */
function levelAround(samples: Float32Array, centre: number): number {
  const from = Math.max(0, centre - HOP_SAMPLES)
  const to = Math.min(samples.length, centre + HOP_SAMPLES)
  const count = Math.max(1, to - from)
  let sum = 0, power = 0
  for (let n = from; n < to; n++) {
    sum += samples[n]
    power += samples[n] * samples[n]
  }
  return powerToDb(Math.max(0, power / count - (sum / count) ** 2))
}

/** The path over the pitch grid with the most salience, less a cost for each step that it moves. */
function bestPath(samples: Float32Array, audibility: Float32Array, report: Report): Uint8Array {
  const frameCount = audibility.length, salience = new PitchSalience(samples)
  const totals = new Float64Array(PITCH_STEPS), origins = new Uint8Array(frameCount * PITCH_STEPS)
  for (let frame = 0; frame < frameCount; frame++) {
    report(frame / frameCount)
    // In a rest, the next note may be anywhere.
    spread(totals, origins, frame * PITCH_STEPS, COST_PER_STEP * Math.max(0.1, audibility[frame]))
    if (audibility[frame] === 0) continue
    salience.measure(frame * SEARCH_FRAMES * HOP_SAMPLES)
    const { scores } = salience, weight = audibility[frame]
    for (let step = 0; step < PITCH_STEPS; step++) totals[step] += weight * scores[step]
  }
  const steps = new Uint8Array(frameCount)
  for (let frame = frameCount - 1, step = totals.indexOf(Math.max(...totals)); frame >= 0; frame--) {
    steps[frame] = step
    step = origins[frame * PITCH_STEPS + step]
  }
  return steps
}

/**
 * Gives each step the best total within reach. A move of one step is free, so that vibrato is followed. Beyond that the
 * cost is linear in the distance, so one pass each way finds the best.
 */
function spread(totals: Float64Array, origins: Uint8Array, first: number, stepCost: number): void {
  let best = -Infinity, origin = 0
  for (let step = 0, below = -Infinity, here = totals[0]; step < PITCH_STEPS; step++) {
    const above = step + 1 < PITCH_STEPS ? totals[step + 1] : -Infinity
    best -= stepCost
    if (above >= best) {
      best = above
      origin = step + 1
    }
    if (below > best) {
      best = below
      origin = step - 1
    }
    if (here >= best) {
      best = here
      origin = step
    }
    totals[step] = best
    origins[first + step] = origin
    below = here
    here = above
  }
  for (let step = PITCH_STEPS - 2; step >= 0; step--) {
    best -= stepCost
    if (best <= totals[step]) {
      best = totals[step]
      origin = origins[first + step]
    }
    totals[step] = best
    origins[first + step] = origin
  }
}

/** The period of a frame between two steps of the path. In a leap it is near whichever fits better. */
function periodBetween(samples: Float32Array, centre: number, before: number, after: number): Period {
  if (Math.abs(after - before) <= 2 * REFINING_STEPS) return refinePeriod(samples, centre, (before + after) / 2)
  const [early, late] = [before, after].map((step) => refinePeriod(samples, centre, step))
  return late.likeness > early.likeness ? late : early
}

/** The nearest period at which a few cycles of the plain waveform repeat, which is exact enough for vibrato. */
function refinePeriod(samples: Float32Array, centre: number, step: number): Period {
  const roughSamples = ANALYSIS_RATE_HZ / stepHz(step)
  const length = Math.round(Math.max(LEAST_MATCH_SAMPLES, 2 * roughSamples))
  const first = centre - ((length + Math.round(roughSamples)) >> 1)
  const reachSamples = 1 + roughSamples * (2 ** (REFINING_STEPS / STEPS_PER_OCTAVE) - 1)
  return nearestPeriod(samples, first, length, roughSamples, reachSamples)
}

/** A stretch is voiced if it is fairly periodic throughout, and clearly so somewhere. */
function decideVoicing(periodicity: Float32Array): Uint8Array {
  const voiced = Uint8Array.from(periodicity, (likeness) => Number(likeness > FAIRLY_PERIODIC))
  for (const [from, to] of runsOf(voiced, 1)) {
    const clearFrames = periodicity.subarray(from, to).filter((likeness) => likeness > CLEARLY_PERIODIC).length
    if (clearFrames < SHORTEST_RUN) voiced.fill(0, from, to)
  }
  for (const [from, to] of runsOf(voiced, 0)) {
    if (from > 0 && to < voiced.length && to - from < SHORTEST_RUN) voiced.fill(1, from, to)
  }
  return voiced
}

/** In noise the path follows chance peaks, so it is drawn straight there. */
function bridgeGaps(pitchHz: Float32Array, voiced: Uint8Array): void {
  for (const [from, to] of runsOf(voiced, 0)) {
    const startHz = pitchHz[from - 1] ?? pitchHz[to] ?? NOMINAL_PITCH_HZ, endHz = pitchHz[to] ?? startHz
    for (let frame = from; frame < to; frame++) {
      pitchHz[frame] = mix(startHz, endHz, (frame - from + 1) / (to - from + 1))
    }
  }
}
