// The two passes over a whole spectrum that an all-pole model needs. `points` is a multiple of four.
import { decibelsOf, powerOf } from './shared/decibels'
import { laneSum } from './shared/vector'

/**
 * The cosine transform of a power spectrum, which is its autocorrelation. `spectrum` holds decibels and is left holding
 * power; `cosines` has a row of `points` for each lag.
 */
export function autocorrelate(spectrum: i32, cosines: i32, points: i32, lags: i32, result: i32): void {
  const bytes = 4 * points
  for (let at = spectrum; at < spectrum + bytes; at += 16) v128.store(at, powerOf(v128.load(at)))
  for (let lag = 0; lag < lags; lag++) {
    const row = cosines + lag * bytes
    let sum = f32x4.splat(0)
    for (let p = 0; p < bytes; p += 16) sum = f32x4.add(sum, f32x4.mul(v128.load(spectrum + p), v128.load(row + p)))
    store<f32>(result + 4 * lag, laneSum(sum))
  }
}

/**
 * The filter's response in decibels, less a constant, from the cosines of its line frequencies. With P and Q the
 * products of (cos w - root) over the odd and the even roots, |A|^2 goes as (1 + cos w) P^2 + (1 - cos w) Q^2.
 */
export function respond(roots: i32, order: i32, cosines: i32, points: i32, spectrum: i32): void {
  const one = f32x4.splat(1)
  for (let p = 0; p < 4 * points; p += 16) {
    const cosine = v128.load(cosines + p)
    let odd = one, even = one
    for (let root = roots; root < roots + 4 * order; root += 8) {
      odd = f32x4.mul(odd, f32x4.sub(cosine, v128.load32_splat(root)))
      even = f32x4.mul(even, f32x4.sub(cosine, v128.load32_splat(root, 4)))
    }
    const closed = f32x4.mul(f32x4.add(one, cosine), f32x4.mul(odd, odd))
    const open = f32x4.mul(f32x4.sub(one, cosine), f32x4.mul(even, even))
    v128.store(spectrum + p, f32x4.neg(decibelsOf(f32x4.add(closed, open))))
  }
}
