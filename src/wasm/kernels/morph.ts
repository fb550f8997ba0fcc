// The passes over the bins of one frame of a morph between two sounds.
import { squaredCosine } from './shared/cosine'
import { between, integersOf, laneSum, lanesWithin } from './shared/vector'

/** Reads a spectrum every `stride` bins. `sizes` holds a gain for each new bin, and is left holding its magnitude. */
export function stretch(
  real: i32, imag: i32, stride: f32, scale: f32, count: i32, newReal: i32, newImag: i32, sizes: i32,
): void {
  let bins = f32x4(0, 1, 2, 3)
  for (let p = 0; p < 4 * count; p += 16, bins = f32x4.add(bins, f32x4.splat(4))) {
    const places = f32x4.mul(bins, f32x4.splat(stride)), whole = f32x4.floor(places), part = f32x4.sub(places, whole)
    const below = i32x4.shl(integersOf(whole), 2)
    const gain = f32x4.mul(f32x4.splat(scale), v128.load(sizes + p))
    const re = f32x4.mul(gain, between(real, below, part)), im = f32x4.mul(gain, between(imag, below, part))
    v128.store(newReal + p, re)
    v128.store(newImag + p, im)
    v128.store(sizes + p, f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))))
  }
}

/**
 * Crossfades two spectra's magnitudes over the first `sharedCount` bins. Above those one is empty, and the other stands
 * alone. Each is multiplied by its gain. Returns the sum of the squares.
 */
export function mixMagnitudes(
  from: i32, to: i32, weight: f32, sharedCount: i32, gains: i32, count: i32, magnitudes: i32,
): f32 {
  let squares = f32x4.splat(0)
  for (let n = 0; n < count; n += 4) {
    const a = v128.load(from + 4 * n), b = v128.load(to + 4 * n)
    const faded = f32x4.add(a, f32x4.mul(f32x4.splat(weight), f32x4.sub(b, a)))
    const mixed = v128.bitselect(faded, f32x4.add(a, b), lanesWithin(n, sharedCount))
    const magnitude = v128.and(lanesWithin(n, count), f32x4.mul(mixed, v128.load(gains + 4 * n)))
    v128.store(magnitudes + 4 * n, magnitude)
    squares = f32x4.add(squares, f32x4.mul(magnitude, magnitude))
  }
  return laneSum(squares)
}

export function scale(values: i32, count: i32, gain: f32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, f32x4.mul(f32x4.splat(gain), v128.load(at)))
}

/**
 * Copies the bins around harmonics `first` up to `end`, and turns those of harmonic k by `k * leadTurns + offsets[k]`.
 * It writes up to three bins too many, so the lower harmonics must come first. `offsets` holds doubles.
 */
export function turnHarmonics(
  lentReal: i32, lentImag: i32, first: i32, end: i32, spacing: f64, leadTurns: f64, offsets: i32,
  real: i32, imag: i32, count: i32,
): void {
  let from = max(0, <i32>ceil((first - 0.5) * spacing))
  for (let k = first; k < end && from < count; k++) {
    const to = min(count, <i32>ceil((k + 0.5) * spacing)), turns = k * leadTurns + load<f64>(offsets + 8 * k)
    // The cosine and the sine, from the squared cosines of half their angles.
    const both = f32x4.sub(f32x4.splat(<f32>(turns - nearest(turns))), f32x4(0, 0.25, 0, 0))
    const square = squaredCosine(f32x4.mul(f32x4.splat(<f32>Math.PI), f32x4.sub(both, f32x4.nearest(both))))
    const waves = f32x4.sub(f32x4.add(square, square), f32x4.splat(1))
    const cos = f32x4.shuffle(waves, waves, 0, 0, 0, 0), sin = f32x4.shuffle(waves, waves, 1, 1, 1, 1)
    for (let p = 4 * from; p < 4 * to; p += 16) {
      const re = v128.load(lentReal + p), im = v128.load(lentImag + p)
      v128.store(real + p, f32x4.sub(f32x4.mul(cos, re), f32x4.mul(sin, im)))
      v128.store(imag + p, f32x4.add(f32x4.mul(sin, re), f32x4.mul(cos, im)))
    }
    from = to
  }
}

/** Crossfades the values by `depth` toward noise from -1 to 1. `seeds` holds the states of four xorshift generators. */
export function scatter(values: i32, count: i32, depth: f32, seeds: i32): void {
  let bits = v128.load(seeds)
  for (let at = values; at < values + 4 * count; at += 16) {
    bits = v128.xor(bits, i32x4.shl(bits, 13))
    bits = v128.xor(bits, i32x4.shr_u(bits, 17))
    bits = v128.xor(bits, i32x4.shl(bits, 5))
    const noise = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(depth / 2147483648))
    v128.store(at, f32x4.add(noise, f32x4.mul(f32x4.splat(1 - depth), v128.load(at))))
  }
  v128.store(seeds, bits)
}
