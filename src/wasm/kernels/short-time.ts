// The passes on either side of a short-time transform. Every count is rounded up to a multiple of four.
import { squaredCosine } from './shared/cosine'
import { countFrom, laneSum, reversed } from './shared/vector'

/**
 * Draws one side of a window of `length` samples, from its centre outward: `reach` weights after the centre's, and
 * then zeros. Where a Hann window's weight is h, this one's is a + b h + c h^2 + d h^3.
 */
export function drawWindow(weights: i32, reach: i32, length: f32, a: f32, b: f32, c: f32, d: f32): void {
  const step = f32x4.splat(<f32>Math.PI / length), four = f32x4.splat(4), end = weights + 4 * reach
  let places = countFrom(1)
  store<f32>(weights, 1)
  for (let at = weights + 4; at <= end; at += 16, places = f32x4.add(places, four)) {
    v128.store(at, squaredCosine(f32x4.mul(places, step)))
  }
  const isHann = a === 0 && c === 0 && d === 0
  for (let at = weights + 4; at <= end && !isHann; at += 16) {
    const h = v128.load(at), upper = f32x4.mul(h, f32x4.add(f32x4.splat(c), f32x4.mul(h, f32x4.splat(d))))
    v128.store(at, f32x4.add(f32x4.splat(a), f32x4.mul(h, f32x4.add(f32x4.splat(b), upper))))
  }
  v128.store(end + 4, f32x4.splat(0))
}

/** Weighs the samples on each side of `centre`, and lays them out with the centre first, so that its phase is 0. */
export function wrapWindowed(centre: i32, weights: i32, reach: i32, samples: i32, size: i32): void {
  const end = samples + 4 * size
  store<f32>(samples, load<f32>(centre))
  for (let p = 4; p <= 4 * reach; p += 16) {
    const weight = v128.load(weights + p)
    v128.store(samples + p, f32x4.mul(weight, v128.load(centre + p)))
    v128.store(end - p - 12, f32x4.mul(reversed(weight), v128.load(centre - p - 12)))
  }
}

/** Adds each bin's squared size, scaled, to `sums`. Returns the total that it added. */
export function addPower(real: i32, imag: i32, count: i32, scale: f32, sums: i32): f32 {
  let total = f32x4.splat(0)
  for (let p = 0; p < 4 * count; p += 16) {
    const re = v128.load(real + p), im = v128.load(imag + p)
    const power = f32x4.mul(f32x4.splat(scale), f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)))
    v128.store(sums + p, f32x4.add(v128.load(sums + p), power))
    total = f32x4.add(total, power)
  }
  return laneSum(total)
}
