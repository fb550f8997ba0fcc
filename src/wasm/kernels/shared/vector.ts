// Helpers on four single-precision lanes.

export function reversed(x: v128): v128 {
  return f32x4.shuffle(x, x, 3, 2, 1, 0)
}

export function laneSum(x: v128): f32 {
  const pairs = f32x4.add(x, f32x4.shuffle(x, x, 2, 3, 0, 1))
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1)
}

/** Which of the four lanes from `first` on are among the first `count`. */
export function lanesWithin(first: i32, count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - first))
}

/** `first` and the three numbers after it. */
export function countFrom(first: i32): v128 {
  return f32x4.add(f32x4.splat(<f32>first), f32x4(0, 1, 2, 3))
}

/** Four whole numbers under 2 ** 22 in size, as integers. A conversion would also test for those that do not fit. */
export function integersOf(whole: v128): v128 {
  const offset = f32x4.splat(12582912)
  return i32x4.sub(f32x4.add(whole, offset), offset)
}

/** The values at four places, on straight lines between the entries at the byte offsets `below` and the next ones. */
export function between(values: i32, below: v128, part: v128): v128 {
  const first = v128.load64_zero(values + i32x4.extract_lane(below, 0))
  const third = v128.load64_zero(values + i32x4.extract_lane(below, 2))
  const early = v128.load64_lane(values + i32x4.extract_lane(below, 1), first, 1)
  const late = v128.load64_lane(values + i32x4.extract_lane(below, 3), third, 1)
  const lower = f32x4.shuffle(early, late, 0, 2, 4, 6), upper = f32x4.shuffle(early, late, 1, 3, 5, 7)
  return f32x4.add(lower, f32x4.mul(part, f32x4.sub(upper, lower)))
}
