// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { drawSpline } from '../wasm/vectors.js'

/**
 * A spectral envelope: levels in dB at evenly spaced frequencies, point n at (n + 0.5) * ENVELOPE_STEP_HZ. The first
 * ENVELOPE_POINTS are the band in which formants move; a longer array simply reaches higher.
 */
export type Envelope = Float32Array

export const ENVELOPE_POINTS = 256
export const ENVELOPE_TOP_HZ = 8000
/** Fine enough for the harmonics of the lowest voice. */
export const ENVELOPE_STEP_HZ = ENVELOPE_TOP_HZ / ENVELOPE_POINTS

/** A harmonic this far under the strongest is absent, and its exact level would only make the spline ring. */
const DEPTH_DB = 80
/** Above its last harmonic a sound is taken to fall as a voice does at 8 kHz, about 12 dB an octave. */
const FALL_DB_PER_HZ = 0.002
/** The pole of the filter that solves for an evenly spaced cubic spline. */
const SPLINE_POLE = Math.sqrt(3) - 2

export function createEnvelope(points: Int = ENVELOPE_POINTS): Envelope {
  return new Float32Array(points)
}

export function pointHz(point: number): number {
  return (point + 0.5) * ENVELOPE_STEP_HZ
}

/** The level at any frequency. Beyond either end it is that end's. */
export function levelAt(envelope: Envelope, hz: number): number {
  const place = Math.max(0, Math.min(envelope.length - 1, hz / ENVELOPE_STEP_HZ - 0.5))
  const point = Math.min(envelope.length - 2, place | 0)
  return envelope[point] + (place - point) * (envelope[point + 1] - envelope[point])
}

/** Blurs a curve in place by [1 2 1] / 4. Each pass adds half a square point to the variance of the blur. */
export function blur(curve: Float32Array, passes: Int): void {
  const last = curve.length - 1
  for (let pass = 0; pass < passes; pass++) {
    let before = curve[0], here = curve[0]
    for (let point = 0; point < last; point++) {
      const after = curve[point + 1]
      curve[point] = 0.25 * (before + after) + 0.5 * here
      before = here
      here = after
    }
    curve[last] = 0.25 * before + 0.75 * here
  }
}

/** Draws an envelope as a cubic spline through harmonic peaks. It is level below the fundamental. */
export class EnvelopeSpline {
  /** B-spline weights: harmonic k's at index k, and one more at each end. */
  private readonly weights: Float32Array

  constructor(mostHarmonics: Int) {
    this.weights = new Float32Array(mostHarmonics + 3)
  }

  /** Through the peak levels of the first `harmonicCount` harmonics of `pitchHz`, of which there must be one. */
  draw(levelsDb: Float32Array, harmonicCount: Int, pitchHz: number, envelope: Envelope): void {
    const topHz = envelope.length * ENVELOPE_STEP_HZ
    // A harmonic's pull on the spline falls to a quarter with each step, so those well above the top do not matter.
    const count = Math.min(harmonicCount, 4 + (Math.ceil(topHz / pitchHz) | 0))
    this.solve(levelsDb, count)
    drawSpline(this.weights, count, ENVELOPE_STEP_HZ / pitchHz, FALL_DB_PER_HZ * pitchHz, envelope)
  }

  /** One pass up and one down give the spline through levels that stay as they are beyond both ends. */
  private solve(levelsDb: Float32Array, count: Int): void {
    const { weights } = this
    let peakDb = levelsDb[0]
    for (let k = 1; k < count; k++) if (levelsDb[k] > peakDb) peakDb = levelsDb[k]
    const floorDb = peakDb - DEPTH_DB
    let sum = Math.max(floorDb, levelsDb[0]) / (1 - SPLINE_POLE)
    weights[0] = sum
    for (let k = 1; k <= count + 2; k++) {
      const levelDb = levelsDb[k < count ? k - 1 : count - 1]
      sum = (levelDb > floorDb ? levelDb : floorDb) + SPLINE_POLE * sum
      weights[k] = sum
    }
    const settled = Math.max(floorDb, levelsDb[count - 1]) / (1 - SPLINE_POLE)
    sum = settled / (1 - SPLINE_POLE) + (SPLINE_POLE * (sum - settled)) / (1 - SPLINE_POLE * SPLINE_POLE)
    for (let k = count + 2; k >= 0; k--) {
      sum = weights[k] + SPLINE_POLE * sum
      weights[k] = -SPLINE_POLE * sum
    }
  }
}
