// One Lucas-Kanade step on curves of `points`, a multiple of four. Each array has two spare points at each end.
import { between, countFrom, integersOf } from './shared/vector'

const FIRST = 2

function extend(curve: i32, points: i32): void {
  const last = curve + 4 * (FIRST + points - 1)
  v128.store64_lane(curve, v128.load32_splat(curve, 4 * FIRST), 0)
  v128.store64_lane(last + 4, v128.load32_splat(last), 0)
}

/** Each of four points from `at` on, with the two on either side of it. */
function sumOfFive(at: i32): v128 {
  const inner = f32x4.add(v128.load(at - 4), v128.load(at + 4)), outer = f32x4.add(v128.load(at - 8), v128.load(at + 8))
  return f32x4.add(v128.load(at), f32x4.add(inner, outer))
}

function difference(at: i32): v128 {
  return f32x4.sub(v128.load(at + 4), v128.load(at - 4))
}

/**
 * Makes `flow` the move that best explains, over five points, what still differs between `still` and `moving` after it.
 * A point's weight is its squared gradient, plus `leastWeight`, plus `damping` times its squared mismatch.
 */
export function refine(
  still: i32, moving: i32, flow: i32, warped: i32, weights: i32, votes: i32, points: i32,
  leastWeight: f32, damping: f32,
): void {
  const end = 4 * (FIRST + points)
  for (let at = 4 * FIRST; at < end; at += 16) {
    const free = f32x4.add(countFrom(at >> 2), v128.load(flow + at))
    // In this order a NaN becomes the first place.
    const place = f32x4.pmin(f32x4.splat(<f32>(FIRST + points - 1)), f32x4.pmax(f32x4.splat(<f32>FIRST), free))
    const below = f32x4.floor(place)
    v128.store(warped + at, between(moving, i32x4.shl(integersOf(below), 2), f32x4.sub(place, below)))
  }
  extend(warped, points)
  for (let at = 4 * FIRST; at < end; at += 16) {
    const gradient = f32x4.mul(f32x4.splat(0.25), f32x4.add(difference(still + at), difference(warped + at)))
    const gap = f32x4.sub(v128.load(still + at), v128.load(warped + at))
    const doubt = f32x4.add(f32x4.splat(leastWeight), f32x4.mul(f32x4.splat(damping), f32x4.mul(gap, gap)))
    const weight = f32x4.add(f32x4.mul(gradient, gradient), doubt)
    v128.store(weights + at, weight)
    v128.store(votes + at, f32x4.add(f32x4.mul(weight, v128.load(flow + at)), f32x4.mul(gradient, gap)))
  }
  for (let at = 4 * FIRST; at < end; at += 16) {
    v128.store(flow + at, f32x4.div(sumOfFive(votes + at), sumOfFive(weights + at)))
  }
  extend(flow, points)
}

/** Adds to each point's `total` the `flow` at the place to which that total has taken it. Neither has spare points. */
export function follow(flow: i32, total: i32, points: i32): void {
  const last = f32x4.splat(<f32>points - 1.001)
  for (let n = 0; n < points; n += 4) {
    const moves = v128.load(total + 4 * n)
    const place = f32x4.pmin(last, f32x4.pmax(f32x4.splat(0), f32x4.add(countFrom(n), moves)))
    const below = f32x4.floor(place)
    v128.store(total + 4 * n, f32x4.add(moves, between(flow, i32x4.shl(integersOf(below), 2), f32x4.sub(place, below))))
  }
}
