// One band of the voice analyser's input: resampling a hop at a time, filtering, and measuring power.
import { decibelsOf } from './shared/decibels'
import { laneSum } from './shared/vector'

/**
 * Makes `count` samples at `to`, in groups of four that read the same `spanBytes` of input, from byte `starts[group]`.
 * The groups take the blocks of `taps` in turn, and start again at `tapsEnd`. A block has, for every eight input
 * samples, the eight taps of each of the four. That leaves the inner loop two addresses, which V8 keeps in registers.
 */
export function resample(input: i32, starts: i32, taps: i32, tapsEnd: i32, spanBytes: i32, to: i32, count: i32): void {
  for (let n = 0, row = taps; n < count; n += 4) {
    let a = f32x4.splat(0), b = a, c = a, d = a
    for (let at = input + load<i32>(starts + n), end = at + spanBytes; at < end; at += 32, row += 128) {
      const early = v128.load(at), late = v128.load(at, 16)
      a = f32x4.add(a, f32x4.add(f32x4.mul(early, v128.load(row)), f32x4.mul(late, v128.load(row, 16))))
      b = f32x4.add(b, f32x4.add(f32x4.mul(early, v128.load(row, 32)), f32x4.mul(late, v128.load(row, 48))))
      c = f32x4.add(c, f32x4.add(f32x4.mul(early, v128.load(row, 64)), f32x4.mul(late, v128.load(row, 80))))
      d = f32x4.add(d, f32x4.add(f32x4.mul(early, v128.load(row, 96)), f32x4.mul(late, v128.load(row, 112))))
    }
    v128.store(to + 4 * n, pairSums(pairSums(a, b), pairSums(c, d)))
    if (row === tapsEnd) row = taps
  }
}

/** The sums of neighbouring lanes: two of `x`, then two of `y`. */
function pairSums(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.shuffle(x, y, 0, 2, 4, 6), f32x4.shuffle(x, y, 1, 3, 5, 7))
}

/** Far below hearing. A state is cleared here, before it decays into denormal numbers, which are slow. */
const NEGLIGIBLE: f64 = 1e-12

/** A biquad, in place. `filter` holds doubles: b0, b1, b2, a1, a2, and then the two states. */
export function biquad(samples: i32, count: i32, filter: i32): void {
  const b0 = load<f64>(filter), b1 = load<f64>(filter, 8), b2 = load<f64>(filter, 16)
  const a1 = load<f64>(filter, 24), a2 = load<f64>(filter, 32)
  let first = load<f64>(filter, 40), second = load<f64>(filter, 48)
  for (let at = samples; at < samples + 4 * count; at += 4) {
    const x = <f64>load<f32>(at), y = b0 * x + first
    first = b1 * x + second - a1 * y
    second = b2 * x - a2 * y
    store<f32>(at, <f32>y)
  }
  const dead = abs(first) + abs(second) < NEGLIGIBLE
  store<f64>(filter, dead ? 0 : first, 40)
  store<f64>(filter, dead ? 0 : second, 48)
}

/** Writes two mean squares: of the `count` samples before `end`, and of their differences. */
export function power(end: i32, count: i32, results: i32): void {
  let levels = f32x4.splat(0), slopes = levels
  for (let left = count; left > 0; left -= 4) {
    const at = end - 4 * (count - left) - 16, wanted = i32x4.lt_s(i32x4(3, 2, 1, 0), i32x4.splat(left))
    const level = v128.load(at), before = v128.load(at - 4), slope = f32x4.sub(level, before)
    levels = f32x4.add(levels, v128.and(wanted, f32x4.mul(level, level)))
    slopes = f32x4.add(slopes, v128.and(wanted, f32x4.mul(slope, slope)))
  }
  store<f32>(results, laneSum(levels) / <f32>count)
  store<f32>(results, laneSum(slopes) / <f32>count, 4)
}

/**
 * Writes the normalised correlation of the `count` samples before `end` with those `lag` + 2, + 1, + 0 and - 1
 * samples earlier, in that order.
 */
export function correlateNear(end: i32, count: i32, lag: i32, results: i32): void {
  let cross = f32x4.splat(0), late = f32x4.splat(1e-12), early = late
  for (let at = end - 4 * count; at < end; at += 4) {
    const now = v128.load32_splat(at), then = v128.load(at - 4 * lag - 8)
    cross = f32x4.add(cross, f32x4.mul(now, then))
    late = f32x4.add(late, f32x4.mul(now, now))
    early = f32x4.add(early, f32x4.mul(then, then))
  }
  v128.store(results, f32x4.div(cross, f32x4.sqrt(f32x4.mul(late, early))))
}

/** Added to every fourth sample, far below hearing, so that no filter decays into denormal numbers. */
const DITHER: f32 = 1e-6

/**
 * Runs `count` samples through four band-pass filters at once, each two like biquads in a row. `bank` holds vectors:
 * b0, a1, a2, and then four states. The energy of every four samples goes to one vector at `to`.
 */
export function splitBands(samples: i32, count: i32, bank: i32, to: i32): void {
  const b0 = v128.load(bank), a1 = v128.load(bank, 16), a2 = v128.load(bank, 32)
  let y1 = v128.load(bank, 48), y2 = v128.load(bank, 64), z1 = v128.load(bank, 80), z2 = v128.load(bank, 96)
  for (let group = 0; group < 4 * count; group += 16) {
    let energy = f32x4.splat(0), dither = f32x4.splat(DITHER)
    for (let at = samples + group; at < samples + group + 16; at += 4) {
      const x = f32x4.add(dither, f32x4.sub(v128.load32_splat(at), v128.load32_splat(at - 8)))
      const y = f32x4.sub(f32x4.sub(f32x4.mul(b0, x), f32x4.mul(a2, y2)), f32x4.mul(a1, y1))
      const z = f32x4.sub(f32x4.sub(f32x4.mul(b0, f32x4.sub(y, y2)), f32x4.mul(a2, z2)), f32x4.mul(a1, z1))
      y2 = y1
      y1 = y
      z2 = z1
      z1 = z
      energy = f32x4.add(energy, f32x4.mul(z, z))
      dither = f32x4.splat(0)
    }
    v128.store(to + group, energy)
  }
  v128.store(bank, y1, 48)
  v128.store(bank, y2, 64)
  v128.store(bank, z1, 80)
  v128.store(bank, z2, 96)
}

/** Writes the four bands' mean squares in dB, over the last `groups` vectors before `newest` of a ring of energies. */
export function bandLevels(ring: i32, ringBytes: i32, newest: i32, groups: i32, results: i32): void {
  let sum = f32x4.splat(0)
  for (let left = groups, at = newest; left > 0; left--) {
    at = (at > 0 ? at : ringBytes) - 16
    sum = f32x4.add(sum, v128.load(ring + at))
  }
  v128.store(results, decibelsOf(f32x4.div(sum, f32x4.splat(4 * <f32>groups))))
}
