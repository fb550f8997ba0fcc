// The passes that compare a stretch of sound with itself. Each may read and write to the end of a last vector.
import { laneSum, lanesWithin } from './shared/vector'

/** Takes their mean from the samples. Returns the mean square of what is left. */
export function removeMean(samples: i32, count: i32): f32 {
  let sum = f32x4.splat(0), squares = f32x4.splat(0)
  for (let n = 0; n < count; n += 4) sum = f32x4.add(sum, v128.and(lanesWithin(n, count), v128.load(samples + 4 * n)))
  const mean = f32x4.splat(laneSum(sum) / <f32>count)
  for (let n = 0; n < count; n += 4) {
    const left = v128.and(lanesWithin(n, count), f32x4.sub(v128.load(samples + 4 * n), mean))
    v128.store(samples + 4 * n, left)
    squares = f32x4.add(squares, f32x4.mul(left, left))
  }
  return laneSum(squares) / <f32>count
}

/** Moves each sample toward 0 by `limit`, and no further than 0. */
export function clipCentre(samples: i32, count: i32, limit: f32): void {
  for (let at = samples; at < samples + 4 * count; at += 16) {
    const x = v128.load(at)
    v128.store(at, f32x4.sub(x, f32x4.pmax(f32x4.splat(-limit), f32x4.pmin(f32x4.splat(limit), x))))
  }
}

/** Replaces each bin by its squared size, whose inverse transform is the autocorrelation. */
export function squareBins(real: i32, imag: i32, count: i32): void {
  for (let p = 0; p < 4 * count; p += 16) {
    const re = v128.load(real + p), im = v128.load(imag + p)
    v128.store(real + p, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)))
    v128.store(imag + p, f32x4.splat(0))
  }
}

/** The correlation coefficient of the `count` samples from `early` on with those from `late` on, or 0 for silence. */
export function likeness(early: i32, late: i32, count: i32): f64 {
  const zero = f32x4.splat(0)
  let cross = zero, earlySum = zero, lateSum = zero, earlyPower = zero, latePower = zero
  for (let n = 0; n < count; n += 4) {
    const mask = lanesWithin(n, count)
    const a = v128.and(mask, v128.load(early + 4 * n)), b = v128.and(mask, v128.load(late + 4 * n))
    cross = f32x4.add(cross, f32x4.mul(a, b))
    earlySum = f32x4.add(earlySum, a)
    lateSum = f32x4.add(lateSum, b)
    earlyPower = f32x4.add(earlyPower, f32x4.mul(a, a))
    latePower = f32x4.add(latePower, f32x4.mul(b, b))
  }
  const a = <f64>laneSum(earlySum), b = <f64>laneSum(lateSum)
  const spreads = (<f64>laneSum(earlyPower) - (a * a) / count) * (<f64>laneSum(latePower) - (b * b) / count)
  return spreads > 0 ? (<f64>laneSum(cross) - (a * b) / count) / sqrt(spreads) : 0
}
