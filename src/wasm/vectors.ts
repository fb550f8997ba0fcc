// The engine's plain loops over arrays. The core has SIMD versions of them, in runtime/vectors.ts.
import type { Int } from './int.js'

export function copyPart(input: Float32Array, from: Int, output: Float32Array, to: Int, count: Int): void {
  for (let n = 0; n < count; n++) output[to + n] = input[from + n]
}

export function addPart(input: Float32Array, from: Int, output: Float32Array, to: Int, count: Int): void {
  for (let n = 0; n < count; n++) output[to + n] += input[from + n]
}

/** Adds `input` to the whole of `output`, at a gain that leaves `fromGain` and reaches `toGain` at the last sample. */
export function addRamped(input: Float32Array, fromGain: number, toGain: number, output: Float32Array): void {
  const step = (toGain - fromGain) / output.length
  for (let n = 0; n < output.length; n++) output[n] += (fromGain + (n + 1) * step) * input[n]
}

export function addConstant(value: number, output: Float32Array, count: Int): void {
  for (let n = 0; n < count; n++) output[n] += value
}

/** Fills the whole of `output`, which may be one of the others, with what lies that share of the way between them. */
export function crossfade(from: Float32Array, to: Float32Array, share: number, output: Float32Array): void {
  for (let n = 0; n < output.length; n++) output[n] = from[n] + share * (to[n] - from[n])
}

/** Whether every one of these samples is a number, and smaller than `limit`. */
export function isWithin(samples: Float32Array, from: Int, count: Int, limit: number): boolean {
  for (let n = from; n < from + count; n++) if (!(Math.abs(samples[n]) < limit)) return false
  return true
}

export function meanSquare(samples: Float32Array): number {
  let sum = 0
  for (let n = 0; n < samples.length; n++) sum += samples[n] * samples[n]
  return sum / samples.length
}

/** Fills `count` of `output` with a weighted sum of two rows of a table, which start at `first` and at `second`. */
export function mixRows(
  table: Int16Array, first: Int, firstWeight: number, second: Int, secondWeight: number,
  output: Float32Array, count: Int,
): void {
  for (let n = 0; n < count; n++) output[n] = firstWeight * table[first + n] + secondWeight * table[second + n]
}

/**
 * Reads a curve of `points` at `start`, `start + stride` and so on, along straight lines between its points and level
 * beyond its ends. Adds `count` such values, times `weight`, to `output`.
 */
export function addStretched(
  curve: Float32Array, points: Int, start: number, stride: number, weight: number, output: Float32Array, count: Int,
): void {
  for (let n = 0; n < count; n++) {
    const place = Math.max(0, Math.min(points - 1, start + n * stride))
    const below = place | 0, above = Math.min(points - 1, below + 1)
    output[n] += weight * (curve[below] + (place - below) * (curve[above] - curve[below]))
  }
}

/** As `addStretched`, for a whole curve of two points or more that is read at `start` plus each of `places`. */
export function addAtPlaces(
  curve: Float32Array, start: number, places: Float32Array, output: Float32Array, count: Int,
): void {
  for (let n = 0; n < count; n++) {
    const place = Math.max(0, Math.min(curve.length - 1, start + places[n]))
    const below = Math.min(curve.length - 2, place | 0)
    output[n] += curve[below] + (place - below) * (curve[below + 1] - curve[below])
  }
}

/**
 * Fills `output` from a cubic B-spline whose knots are 1 apart, and whose `weights` are a sixth of its control points.
 * It is read at `(n + 0.5) * stride`, held between 1 and `last`, and falls by `fall` for each knot beyond `last`.
 */
export function drawSpline(weights: Float32Array, last: Int, stride: number, fall: number, output: Float32Array): void {
  for (let n = 0; n < output.length; ) {
    const place = (n + 0.5) * stride, k = Math.max(1, Math.min(last, place)) | 0
    // The cubic from this knot to the next.
    const before = weights[k - 1], here = weights[k], after = weights[k + 1], level = before + 4 * here + after
    const slope = 3 * (after - before), bend = 3 * (before + after) - 6 * here
    const twist = weights[k + 2] - before + 3 * (here - after)
    for (let t = place - k; n < output.length && (t < 1 || k === last); t = (++n + 0.5) * stride - k) {
      output[n] = t < 0 ? level : k === last ? level - fall * t : level + t * (slope + t * (bend + t * twist))
    }
  }
}
