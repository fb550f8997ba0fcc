// Decibels to and from power on four lanes, good to a thousandth of a dB.

const OCTAVES_PER_DB: f32 = 0.33219281

/** Levels beyond 370 dB either way are held there, so that the result is always a normal number. */
export function powerOf(db: v128): v128 {
  const unbounded = f32x4.mul(db, f32x4.splat(OCTAVES_PER_DB))
  const octaves = f32x4.pmin(f32x4.splat(123), f32x4.pmax(f32x4.splat(-123), unbounded))
  // The sum is rounded to a whole number, which its low bits then hold.
  const rounder = f32x4.splat(12582912), rounded = f32x4.add(octaves, rounder), whole = f32x4.sub(rounded, rounder)
  // The series of exp, whose argument is at most ln(2) / 2 here.
  const x = f32x4.mul(f32x4.sub(octaves, whole), f32x4.splat(0.69314718))
  let series = f32x4.add(f32x4.splat(1.0 / 24), f32x4.mul(x, f32x4.splat(1.0 / 120)))
  series = f32x4.add(f32x4.splat(1.0 / 6), f32x4.mul(x, series))
  series = f32x4.add(f32x4.splat(0.5), f32x4.mul(x, series))
  series = f32x4.add(f32x4.splat(1), f32x4.mul(x, series))
  series = f32x4.add(f32x4.splat(1), f32x4.mul(x, series))
  return i32x4.add(series, i32x4.shl(rounded, 23))
}

/** A power of 0 gives about -380 dB. */
export function decibelsOf(power: v128): v128 {
  // Taking away the bits of sqrt(1/2) splits the power into an exponent and a factor from sqrt(1/2) to sqrt(2).
  const whole = i32x4.shr_s(i32x4.sub(power, i32x4.splat(0x3f3504f3)), 23)
  const factor = i32x4.sub(power, i32x4.shl(whole, 23))
  // ln(factor) = 2 atanh(x), by its series.
  const x = f32x4.div(f32x4.sub(factor, f32x4.splat(1)), f32x4.add(factor, f32x4.splat(1)))
  const square = f32x4.mul(x, x)
  let series = f32x4.add(f32x4.splat(1.0 / 3), f32x4.mul(square, f32x4.splat(0.2)))
  series = f32x4.mul(x, f32x4.add(f32x4.splat(1), f32x4.mul(square, series)))
  const wholeDb = f32x4.mul(f32x4.convert_i32x4_s(whole), f32x4.splat(1 / OCTAVES_PER_DB))
  return f32x4.add(wholeDb, f32x4.mul(series, f32x4.splat(8.6858896)))
}
