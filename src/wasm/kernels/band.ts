// One band of the voice analyser's input: resampling a hop at a time, filtering, and measuring power.
import { laneSum } from './shared/vector'

/**
 * Makes `count` samples at `to`. Sample n is the dot product of the input from byte `starts[n]` with a row of
 * `taps`, whose `rows` are taken in turn. A row is a whole number of pairs of vectors.
 */
export function resample(input: i32, starts: i32, taps: i32, rows: i32, rowBytes: i32, to: i32, count: i32): void {
  const end = taps + rows * rowBytes
  for (let n = 0, row = taps; n < count; n++, row = row + rowBytes < end ? row + rowBytes : taps) {
    const from = input + load<i32>(starts + 4 * n)
    let even = f32x4.splat(0), odd = f32x4.splat(0)
    for (let at = 0; at < rowBytes; at += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load(from + at), v128.load(row + at)))
      odd = f32x4.add(odd, f32x4.mul(v128.load(from + at, 16), v128.load(row + at, 16)))
    }
    store<f32>(to + 4 * n, laneSum(f32x4.add(even, odd)))
  }
}

/** Far below hearing. A state is cleared here, before it decays into denormal numbers, which are slow. */
const NEGLIGIBLE: f64 = 1e-12

/** A biquad, in place. `filter` holds doubles: b0, b1, b2, a1, a2, and then the two states. */
export function biquad(samples: i32, count: i32, filter: i32): void {
  const b0 = load<f64>(filter), b1 = load<f64>(filter, 8), b2 = load<f64>(filter, 16)
  const a1 = load<f64>(filter, 24), a2 = load<f64>(filter, 32)
  let first = load<f64>(filter, 40), second = load<f64>(filter, 48)
  for (let at = samples; at < samples + 4 * count; at += 4) {
    const x = <f64>load<f32>(at), y = b0 * x + first
    first = b1 * x + second - a1 * y
    second = b2 * x - a2 * y
    store<f32>(at, <f32>y)
  }
  const dead = abs(first) + abs(second) < NEGLIGIBLE
  store<f64>(filter, dead ? 0 : first, 40)
  store<f64>(filter, dead ? 0 : second, 48)
}

/**
 * Writes three mean squares: of the `count` samples before `end`, of their differences, and of the differences
 * of those.
 */
export function power(end: i32, count: i32, results: i32): void {
  let levels = f32x4.splat(0), slopes = levels, bends = levels
  for (let left = count; left > 0; left -= 4) {
    const at = end - 4 * (count - left) - 16, wanted = i32x4.lt_s(i32x4(3, 2, 1, 0), i32x4.splat(left))
    const level = v128.load(at), before = v128.load(at - 4), slope = f32x4.sub(level, before)
    const bend = f32x4.sub(slope, f32x4.sub(before, v128.load(at - 8)))
    levels = f32x4.add(levels, v128.and(wanted, f32x4.mul(level, level)))
    slopes = f32x4.add(slopes, v128.and(wanted, f32x4.mul(slope, slope)))
    bends = f32x4.add(bends, v128.and(wanted, f32x4.mul(bend, bend)))
  }
  store<f32>(results, laneSum(levels) / <f32>count)
  store<f32>(results, laneSum(slopes) / <f32>count, 4)
  store<f32>(results, laneSum(bends) / <f32>count, 8)
}
