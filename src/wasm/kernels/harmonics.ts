// The passes over a note's harmonics that need an exponential or a sine of each. Levels are in dB.
import { powerOf } from './shared/decibels'
import { countFrom, laneSum, lanesWithin } from './shared/vector'

const LOWEST_DB: f32 = -1000

/** The sum of the squares of `count` amplitudes. */
export function totalPower(levels: i32, count: i32): f32 {
  let sum = f32x4.splat(0)
  for (let k = 0; k < count; k += 4) {
    const levelsDb = v128.bitselect(v128.load(levels + 4 * k), f32x4.splat(LOWEST_DB), lanesWithin(k, count))
    sum = f32x4.add(sum, powerOf(levelsDb))
  }
  return laneSum(sum)
}

/** Of an angle in turns, from -1/2 to 3/4. It is good to 4e-6. */
function sineOf(turns: v128): v128 {
  const folded = f32x4.pmin(turns, f32x4.sub(f32x4.splat(0.5), turns))
  const x = f32x4.mul(f32x4.splat(6.2831853), f32x4.pmax(folded, f32x4.sub(f32x4.splat(-0.5), turns)))
  const square = f32x4.mul(x, x)
  let series = f32x4.add(f32x4.splat(-1.0 / 5040), f32x4.mul(square, f32x4.splat(1.0 / 362880)))
  series = f32x4.add(f32x4.splat(1.0 / 120), f32x4.mul(square, series))
  series = f32x4.add(f32x4.splat(-1.0 / 6), f32x4.mul(square, series))
  return f32x4.mul(x, f32x4.add(f32x4.splat(1), f32x4.mul(square, series)))
}

/**
 * Writes `count` harmonics as complex numbers, and zeros to the end of their last vector. `phases` has 16 bits a turn.
 * Harmonic k, counting from 0, is multiplied by `gain`, and by `edge - k * edgeStep` where that is under 1.
 */
export function toPhasors(
  levels: i32, phases: i32, count: i32, gain: f32, edge: f32, edgeStep: f32, real: i32, imag: i32,
): void {
  for (let k = 0; k < count; k += 4) {
    const reach = f32x4.sub(f32x4.splat(edge), f32x4.mul(countFrom(k), f32x4.splat(edgeStep)))
    const fade = f32x4.pmin(f32x4.splat(1), reach)
    // Half the level, as a power, is the level as an amplitude.
    const amplitude = powerOf(f32x4.mul(f32x4.splat(0.5), v128.load(levels + 4 * k)))
    const size = v128.and(lanesWithin(k, count), f32x4.mul(f32x4.mul(f32x4.splat(gain), fade), amplitude))
    const turns = f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(phases + 2 * k)), f32x4.splat(1.0 / 65536))
    v128.store(real + 4 * k, f32x4.mul(size, sineOf(f32x4.add(turns, f32x4.splat(0.25)))))
    v128.store(imag + 4 * k, f32x4.mul(size, sineOf(turns)))
  }
}
