// The conversions that most files go through: 16-bit samples in, and 24-bit samples out. All work in whole vectors.

export function fromInt16(shorts: i32, floats: i32, count: i32): void {
  for (let n = 0; n < count; n += 4) {
    const whole = f32x4.convert_i32x4_s(v128.load16x4_s(shorts + 2 * n))
    v128.store(floats + 4 * n, f32x4.mul(whole, f32x4.splat(1.0 / 32768)))
  }
}

/** Takes one side, 0 or 1, of `count` pairs. */
export function fromInt16Pairs(pairs: i32, side: i32, floats: i32, count: i32): void {
  for (let at = 0; at < 4 * count; at += 16) {
    const whole = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(v128.load(pairs + at), 16 - 16 * side), 16))
    v128.store(floats + at, f32x4.mul(whole, f32x4.splat(1.0 / 32768)))
  }
}

/** Clips at full scale, and takes NaN as 0. It writes four bytes beyond the last vector's samples. */
export function toInt24(floats: i32, bytes: i32, count: i32): void {
  for (let n = 0; n < count; n += 4) {
    const scaled = f32x4.nearest(f32x4.mul(v128.load(floats + 4 * n), f32x4.splat(8388608)))
    const whole = i32x4.max_s(i32x4.splat(-8388608), i32x4.min_s(i32x4.splat(8388607), i32x4.trunc_sat_f32x4_s(scaled)))
    v128.store(bytes + 3 * n, i8x16.shuffle(whole, whole, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0))
  }
}
