import { laneSum } from './shared/vector'

/**
 * Adds to `sum` the input read at `place`, `place + stride` and so on. `taps` has `phases` rows of eight, which weigh
 * the samples from three before a place to four after it.
 */
export function addDelayed(
  input: i32, place: f64, stride: f64, weight: f32, taps: i32, phases: i32, sum: i32, count: i32,
): void {
  // Fixed point, with 32 bits of fraction.
  let fixed = <i64>(place * 4294967296.0)
  const step = <i64>(stride * 4294967296.0)
  for (let at = sum; at < sum + 4 * count; at += 4, fixed += step) {
    const first = input + 4 * (<i32>(fixed >> 32) - 3), row = taps + 32 * <i32>(((fixed & 0xffffffff) * phases) >> 32)
    const early = f32x4.mul(v128.load(first), v128.load(row))
    const late = f32x4.mul(v128.load(first, 16), v128.load(row, 16))
    store<f32>(at, load<f32>(at) + weight * laneSum(f32x4.add(early, late)))
  }
}
