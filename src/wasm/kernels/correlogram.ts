// Normalised correlation of the latest samples with earlier ones, over a window of its own for each lag.
// Time runs backward in `history`, so that lags rise with the address. Sizes are in bytes.
import { reversed } from './shared/vector'

/** Keeps silence from dividing by zero: the energy of a hop at about -135 dB. */
const LEAST_ENERGY: f32 = 1e-12
/** No voice correlates as weakly as this. */
const LOWEST_PEAK: f32 = 0.3

/**
 * Takes in one hop, at the start of `history` and of `energies`, where the last hop's follow it. `products` gets its
 * product with the signal at each lag, and `energies[n]` is the energy of the hop that ends n samples ago. `lags` is a
 * whole number of fours of vectors.
 */
export function push(hop: i32, hopBytes: i32, history: i32, energies: i32, products: i32, lags: i32): void {
  for (let at = 0; at < hopBytes; at += 16) v128.store(history + at, reversed(v128.load(hop + hopBytes - 16 - at)))

  // Each energy is a part of this hop and a part of the last. Both are sums, so that nothing cancels.
  let newer = LEAST_ENERGY, older: f32 = 0
  for (let at = hopBytes - 4; at >= 0; at -= 4) {
    newer += load<f32>(history + at) * load<f32>(history + at)
    store<f32>(energies + at, newer)
  }
  for (let at = 0; at < hopBytes; at += 4) {
    store<f32>(energies + at, load<f32>(energies + at) + older)
    older += load<f32>(history + hopBytes + at) * load<f32>(history + hopBytes + at)
  }

  for (let lag = 0; lag < lags; lag += 64) {
    let a = f32x4.splat(0), b = a, c = a, d = a
    // Samples four apart meet the same vectors of history, one place on, so two are taken together.
    for (let group = history; group < history + hopBytes; group += 32) {
      for (let n = group; n < group + 16; n += 4) {
        const x = v128.load32_splat(n), y = v128.load32_splat(n, 16), earlier = n + lag
        const second = v128.load(earlier, 16), third = v128.load(earlier, 32), fourth = v128.load(earlier, 48)
        a = f32x4.add(a, f32x4.add(f32x4.mul(x, v128.load(earlier)), f32x4.mul(y, second)))
        b = f32x4.add(b, f32x4.add(f32x4.mul(x, second), f32x4.mul(y, third)))
        c = f32x4.add(c, f32x4.add(f32x4.mul(x, third), f32x4.mul(y, fourth)))
        d = f32x4.add(d, f32x4.add(f32x4.mul(x, fourth), f32x4.mul(y, v128.load(earlier, 64))))
      }
    }
    v128.store(products + lag, a)
    v128.store(products + lag, b, 16)
    v128.store(products + lag, c, 32)
    v128.store(products + lag, d, 48)
  }
}

/**
 * Writes the correlation at each lag from `first` up to `end`, eight at a time, over `windows[lag]` hops, the oldest in
 * part. `products` is a ring of rows up to `productsEnd`, which grow older from the one at `newest` on.
 */
export function correlate(
  products: i32, productsEnd: i32, newest: i32, lags: i32, energies: i32, hopBytes: i32,
  windows: i32, to: i32, first: i32, end: i32,
): void {
  const one = f32x4.splat(1), zero = f32x4.splat(0)
  for (let lag = first; lag < end; lag += 32) {
    let leftA = v128.load(windows + lag), crossA = zero, lateA = zero, earlyA = zero
    let leftB = v128.load(windows + lag, 16), crossB = zero, lateB = zero, earlyB = zero
    let row = newest, energy = energies
    do {
      const weightA = f32x4.pmin(one, leftA), weightB = f32x4.pmin(one, leftB), now = v128.load32_splat(energy)
      crossA = f32x4.add(crossA, f32x4.mul(weightA, v128.load(row + lag)))
      crossB = f32x4.add(crossB, f32x4.mul(weightB, v128.load(row + lag, 16)))
      lateA = f32x4.add(lateA, f32x4.mul(weightA, now))
      lateB = f32x4.add(lateB, f32x4.mul(weightB, now))
      earlyA = f32x4.add(earlyA, f32x4.mul(weightA, v128.load(energy + lag)))
      earlyB = f32x4.add(earlyB, f32x4.mul(weightB, v128.load(energy + lag, 16)))
      leftA = f32x4.sub(leftA, weightA)
      leftB = f32x4.sub(leftB, weightB)
      energy += hopBytes
      row = row + lags < productsEnd ? row + lags : products
    } while (v128.any_true(v128.or(leftA, leftB)))
    v128.store(to + lag, normalised(crossA, lateA, earlyA))
    v128.store(to + lag, normalised(crossB, lateB, earlyB), 16)
  }
}

/**
 * An attack may grow and still be periodic. A formant's ringing dies from cycle to cycle, and must not seem so. So a
 * fall is scaled by the square of the energies' geometric mean over their arithmetic mean.
 */
function normalised(cross: v128, late: v128, early: v128): v128 {
  const geometric = f32x4.add(f32x4.sqrt(f32x4.mul(late, early)), f32x4.splat(LEAST_ENERGY))
  const arithmetic = f32x4.add(f32x4.mul(f32x4.splat(0.5), f32x4.add(late, early)), f32x4.splat(LEAST_ENERGY))
  const inverse = f32x4.div(f32x4.splat(1), v128.bitselect(geometric, arithmetic, f32x4.gt(late, early)))
  return f32x4.mul(f32x4.mul(cross, inverse), f32x4.mul(geometric, inverse))
}

/** Lists the lags from `first` up to `end` (not bytes) at which `curve` has a peak. Returns how many. */
export function findPeaks(curve: i32, first: i32, end: i32, to: i32): i32 {
  let count = 0
  for (let lag = first; lag < end; lag += 4) {
    const at = curve + 4 * lag, here = v128.load(at)
    const rising = f32x4.gt(here, f32x4.pmax(v128.load(at - 4), f32x4.splat(LOWEST_PEAK)))
    const peaks = v128.and(rising, f32x4.ge(here, v128.load(at + 4)))
    for (let lanes = i32x4.bitmask(peaks); lanes !== 0; lanes &= lanes - 1) {
      if (lag + ctz(lanes) < end) store<i32>(to + 4 * count++, lag + ctz(lanes))
    }
  }
  return count
}
