// Stretches a spectrum along its frequency axis.
import { between } from './shared/vector'

/** Reads a spectrum every `stride` bins. `sizes` holds a gain for each new bin, and is left holding its magnitude. */
export function stretch(
  real: i32, imag: i32, stride: f32, scale: f32, count: i32, newReal: i32, newImag: i32, sizes: i32,
): void {
  let bins = f32x4(0, 1, 2, 3)
  for (let p = 0; p < 4 * count; p += 16, bins = f32x4.add(bins, f32x4.splat(4))) {
    const places = f32x4.mul(bins, f32x4.splat(stride)), whole = f32x4.floor(places), part = f32x4.sub(places, whole)
    const below = i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 2)
    const gain = f32x4.mul(f32x4.splat(scale), v128.load(sizes + p))
    const re = f32x4.mul(gain, between(real, below, part)), im = f32x4.mul(gain, between(imag, below, part))
    v128.store(newReal + p, re)
    v128.store(newImag + p, im)
    v128.store(sizes + p, f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))))
  }
}
