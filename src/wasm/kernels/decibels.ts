// Converts arrays between decibels and power, up to the end of their last vector.
import { decibelsOf, powerOf } from './shared/decibels'
import { between, countFrom, integersOf } from './shared/vector'

export function toPower(values: i32, count: i32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, powerOf(v128.load(at)))
}

export function toDecibels(values: i32, count: i32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, decibelsOf(v128.load(at)))
}

/**
 * Reads a curve of `points` in dB at `start`, `start + stride` and so on, along straight lines and level beyond its
 * ends, and writes the powers of `exponent` times those levels. The curve must have one spare point.
 */
export function readPowers(
  curve: i32, points: i32, start: f32, stride: f32, exponent: f32, powers: i32, count: i32,
): void {
  const last = f32x4.splat(<f32>(points - 1))
  let n = 0
  for (; n < count && start + <f32>n * stride < <f32>points; n += 4) {
    const free = f32x4.add(f32x4.splat(start), f32x4.mul(countFrom(n), f32x4.splat(stride)))
    const place = f32x4.pmax(f32x4.splat(0), f32x4.pmin(last, free)), whole = f32x4.floor(place)
    const levels = between(curve, i32x4.shl(integersOf(whole), 2), f32x4.sub(place, whole))
    v128.store(powers + 4 * n, f32x4.mul(f32x4.splat(exponent), levels))
  }
  toPower(powers, n)
  const beyond = powerOf(f32x4.splat(exponent * load<f32>(curve + 4 * (points - 1))))
  for (; n < count; n += 4) v128.store(powers + 4 * n, beyond)
}
