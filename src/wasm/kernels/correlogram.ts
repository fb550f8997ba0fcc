// Normalised correlation of the latest samples with earlier ones, over a window of its own for each lag.
// Time runs backward in `history`, so that lags rise with the address. Sizes are in bytes.
import { reversed } from './shared/vector'

/** Keeps silence from dividing by zero: the energy of a hop at about -135 dB. */
const LEAST_ENERGY: f32 = 1e-12
/** No voice correlates as weakly as this. */
const LOWEST_PEAK: f32 = 0.3

/**
 * Takes in one hop. `products` gets its product with the signal at each lag, and `energies[n]` is the energy of the
 * hop that ends n samples ago. `lags` is a whole number of fours of vectors.
 */
export function push(
  hop: i32, hopBytes: i32, history: i32, energies: i32, historyBytes: i32, products: i32, lags: i32,
): void {
  for (let at = historyBytes - 16; at >= hopBytes; at -= 16) {
    v128.store(history + at, v128.load(history + at - hopBytes))
    v128.store(energies + at, v128.load(energies + at - hopBytes))
  }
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
 * Writes the correlation at each lag from `first` up to `end`, over `windows[lag]` hops, the oldest in part.
 * `products` is a ring of `rows` rows, a power of two, which grow older from row `newest` on.
 */
export function correlate(
  products: i32, rows: i32, newest: i32, lags: i32, energies: i32, hopBytes: i32,
  windows: i32, to: i32, first: i32, end: i32,
): void {
  const one = f32x4.splat(1), zero = f32x4.splat(0)
  for (let lag = first; lag < end; lag += 16) {
    let left = v128.load(windows + lag), cross = zero, late = zero, early = zero
    for (let age = 0; v128.any_true(f32x4.gt(left, zero)); age++) {
      const weight = f32x4.pmax(zero, f32x4.pmin(one, left)), energy = energies + age * hopBytes
      cross = f32x4.add(cross, f32x4.mul(weight, v128.load(products + ((newest + age) & (rows - 1)) * lags + lag)))
      late = f32x4.add(late, f32x4.mul(weight, v128.load32_splat(energy)))
      early = f32x4.add(early, f32x4.mul(weight, v128.load(energy + lag)))
      left = f32x4.sub(left, one)
    }
    // An attack may grow and still be periodic. A formant's ringing dies from cycle to cycle, and must not seem so.
    // So a fall is scaled by the square of the energies' geometric mean over their arithmetic mean.
    const geometric = f32x4.add(f32x4.sqrt(f32x4.mul(late, early)), f32x4.splat(LEAST_ENERGY))
    const arithmetic = f32x4.add(f32x4.mul(f32x4.splat(0.5), f32x4.add(late, early)), f32x4.splat(LEAST_ENERGY))
    const inverse = f32x4.div(one, v128.bitselect(geometric, arithmetic, f32x4.gt(late, early)))
    v128.store(to + lag, f32x4.mul(f32x4.mul(cross, inverse), f32x4.mul(geometric, inverse)))
  }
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
