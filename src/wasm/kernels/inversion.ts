// The passes of a spectrogram inversion that lie between its transforms. Every count is rounded up to a multiple of
// four.

export function applyWindow(samples: i32, window: i32, count: i32, frame: i32): void {
  for (let p = 0; p < 4 * count; p += 16) {
    v128.store(frame + p, f32x4.mul(v128.load(samples + p), v128.load(window + p)))
  }
}

/** Gives each bin the wanted magnitude, and keeps its phase. */
export function impose(real: i32, imag: i32, magnitudes: i32, count: i32): void {
  // Far under any sound, and with a square that is still a normal number: an empty bin takes the phase 0.
  const nudge = f32x4.splat(1e-18)
  for (let p = 0; p < 4 * count; p += 16) {
    const re = f32x4.add(v128.load(real + p), nudge), im = v128.load(imag + p)
    const size = f32x4.pmax(nudge, f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))))
    const gain = f32x4.div(v128.load(magnitudes + p), size)
    v128.store(real + p, f32x4.mul(re, gain))
    v128.store(imag + p, f32x4.mul(im, gain))
  }
}

/** Puts the windowed `frame` into `sum` in place of what it gave before, which `given` holds. */
export function replace(frame: i32, window: i32, count: i32, given: i32, sum: i32): void {
  for (let p = 0; p < 4 * count; p += 16) {
    const fresh = f32x4.mul(v128.load(frame + p), v128.load(window + p))
    v128.store(sum + p, f32x4.add(v128.load(sum + p), f32x4.sub(fresh, v128.load(given + p))))
    v128.store(given + p, fresh)
  }
}
