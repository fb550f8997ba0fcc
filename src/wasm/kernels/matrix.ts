// One vector against each of `count` rows. The rows are interleaved in fours, so that each lane serves one of them.

export function products(vector: i32, rows: i32, count: i32, width: i32, result: i32): void {
  for (let row = 0; row < count; row += 4) {
    let even = f32x4.splat(0), odd = even
    for (let at = vector; at < vector + 4 * width; at += 8, rows += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load32_splat(at), v128.load(rows)))
      odd = f32x4.add(odd, f32x4.mul(v128.load32_splat(at, 4), v128.load(rows, 16)))
    }
    v128.store(result + 4 * row, f32x4.add(even, odd))
  }
}

export function squaredDistances(vector: i32, rows: i32, count: i32, width: i32, result: i32): void {
  for (let row = 0; row < count; row += 4) {
    let even = f32x4.splat(0), odd = even
    for (let at = vector; at < vector + 4 * width; at += 8, rows += 32) {
      const first = f32x4.sub(v128.load32_splat(at), v128.load(rows))
      const second = f32x4.sub(v128.load32_splat(at, 4), v128.load(rows, 16))
      even = f32x4.add(even, f32x4.mul(first, first))
      odd = f32x4.add(odd, f32x4.mul(second, second))
    }
    v128.store(result + 4 * row, f32x4.add(even, odd))
  }
}

/**
 * The row nearest to the vector. The search starts at `guess`, and gives up on four rows once all are further than the
 * best so far, so a good guess saves most of the work. `width` is a multiple of eight, and `found` takes the distance.
 */
export function nearestRow(vector: i32, rows: i32, count: i32, width: i32, guess: i32, found: i32): i32 {
  const groups = (count + 3) >> 2, end = vector + 4 * width
  let best = guess, least = <f32>Infinity
  for (let turn = 0, group = guess >> 2; turn < groups; turn++, group = group + 1 === groups ? 0 : group + 1) {
    let sums = f32x4.splat(0), at = vector, values = rows + 16 * width * group, isNear = true
    while (at < end && isNear) {
      for (const stop = at + 32; at < stop; at += 8, values += 32) {
        const first = f32x4.sub(v128.load32_splat(at), v128.load(values))
        const second = f32x4.sub(v128.load32_splat(at, 4), v128.load(values, 16))
        sums = f32x4.add(sums, f32x4.add(f32x4.mul(first, first), f32x4.mul(second, second)))
      }
      isNear = v128.any_true(f32x4.lt(sums, f32x4.splat(least)))
    }
    for (let row = 4 * group; isNear && row < min(count, 4 * group + 4); row++) {
      if (f32x4.extract_lane(sums, 0) < least) {
        least = f32x4.extract_lane(sums, 0)
        best = row
      }
      sums = f32x4.shuffle(sums, sums, 1, 2, 3, 0)
    }
  }
  store<f32>(found, least)
  return best
}
