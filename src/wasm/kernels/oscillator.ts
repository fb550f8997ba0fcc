// The oscillator's loop: two tables of one period, read on one running phase and crossfaded.
import { between, countFrom } from './shared/vector'

/** A phase fills an unsigned 32-bit integer, so that it wraps by itself. */
const STEPS_PER_TURN: f64 = 4294967296

function stepsOf(turns: f64): i32 {
  return <i32><i64>nearest(turns * STEPS_PER_TURN)
}

/** A table has `1 << bits` entries, and then its first again. */
function read(table: i32, bits: i32, phases: v128): v128 {
  const below = i32x4.shl(i32x4.shr_u(phases, 32 - bits), 2)
  // The bits under the index become the fraction of a float from 1 to 2.
  const fraction = v128.or(i32x4.shr_u(i32x4.shl(phases, bits), 9), f32x4.splat(1))
  return between(table, below, f32x4.sub(fraction, f32x4.splat(1)))
}

/**
 * Fills `count` of `output`, in whole vectors. The phase starts at `turns`, and moves by `step` turns a sample plus a
 * `stepChange` more each time. `fade` runs from 0, the older table alone, to 1, and is held there.
 */
export function play(
  older: i32, olderBits: i32, newer: i32, newerBits: i32, turns: f64, step: f64, stepChange: f64,
  fade: f32, fadeStep: f32, output: i32, count: i32,
): void {
  const lanes = i32x4(0, 1, 2, 3), steps = i32x4.splat(stepsOf(step)), changes = i32x4.splat(stepsOf(stepChange))
  const curve = i32x4.mul(changes, i32x4(0, 1, 3, 6))
  let phases = i32x4.add(i32x4.splat(stepsOf(turns)), i32x4.add(i32x4.mul(steps, lanes), curve))
  let strides = i32x4.add(i32x4.shl(steps, 2), i32x4.mul(changes, i32x4(10, 14, 18, 22)))
  for (let n = 0; n < count; n += 4) {
    let samples = read(newer, newerBits, phases)
    if (fade < 1) {
      const shares = f32x4.add(f32x4.splat(fade), f32x4.mul(countFrom(n), f32x4.splat(fadeStep)))
      const faded = read(older, olderBits, phases)
      samples = f32x4.add(faded, f32x4.mul(f32x4.pmin(shares, f32x4.splat(1)), f32x4.sub(samples, faded)))
    }
    v128.store(output + 4 * n, samples)
    phases = i32x4.add(phases, strides)
    strides = i32x4.add(strides, i32x4.shl(changes, 4))
  }
}
