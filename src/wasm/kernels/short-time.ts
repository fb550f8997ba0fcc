// The passes on either side of a short-time transform. Every count is rounded up to a multiple of four.
import { laneSum } from './shared/vector'

/** A Hann window `length` samples long, from `first` samples before its centre on. */
export function hann(window: i32, count: i32, first: i32, length: f32): void {
  const step = f32x4.splat(<f32>Math.PI / length), one = f32x4.splat(1)
  let place = f32x4.sub(f32x4(0, 1, 2, 3), f32x4.splat(<f32>first))
  for (let p = 0; p < 4 * count; p += 16, place = f32x4.add(place, f32x4.splat(4))) {
    // The series of the cosine, which is good to a millionth within a quarter turn.
    const angle = f32x4.mul(place, step), square = f32x4.mul(angle, angle)
    let cosine = f32x4.sub(one, f32x4.mul(square, f32x4.splat(1.0 / 90)))
    cosine = f32x4.sub(one, f32x4.mul(cosine, f32x4.mul(square, f32x4.splat(1.0 / 56))))
    cosine = f32x4.sub(one, f32x4.mul(cosine, f32x4.mul(square, f32x4.splat(1.0 / 30))))
    cosine = f32x4.sub(one, f32x4.mul(cosine, f32x4.mul(square, f32x4.splat(1.0 / 12))))
    cosine = f32x4.sub(one, f32x4.mul(cosine, f32x4.mul(square, f32x4.splat(0.5))))
    v128.store(window + p, f32x4.mul(cosine, cosine))
  }
}

export function multiply(frame: i32, window: i32, count: i32): void {
  for (let p = 0; p < 4 * count; p += 16) v128.store(frame + p, f32x4.mul(v128.load(frame + p), v128.load(window + p)))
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
