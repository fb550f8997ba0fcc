/** The square of the cosine of four angles, good to a millionth for those within a quarter turn of 0. */
export function squaredCosine(angles: v128): v128 {
  const square = f32x4.mul(angles, angles)
  let series = f32x4.sub(f32x4.splat(1.0 / 40320), f32x4.mul(square, f32x4.splat(1.0 / 3628800)))
  series = f32x4.sub(f32x4.splat(1.0 / 720), f32x4.mul(square, series))
  series = f32x4.sub(f32x4.splat(1.0 / 24), f32x4.mul(square, series))
  series = f32x4.sub(f32x4.splat(0.5), f32x4.mul(square, series))
  series = f32x4.sub(f32x4.splat(1), f32x4.mul(square, series))
  return f32x4.mul(series, series)
}
