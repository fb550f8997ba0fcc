// Helpers on four single-precision lanes.

export function reversed(x: v128): v128 {
  return f32x4.shuffle(x, x, 3, 2, 1, 0)
}

export function laneSum(x: v128): f32 {
  const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1))
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1)
}
