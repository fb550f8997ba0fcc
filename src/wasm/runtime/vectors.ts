// Stands in for src/wasm/vectors.ts, which says what each function does, four values at a time in single precision.
// What is asked for must lie within its array. An array is padded to a whole vector, which may be read and written.
import { between, countFrom, integersOf, laneSum, lanesWithin } from '../kernels/shared/vector'
import { Float32Array, Int16Array } from './arrays'

function all(value: f64): v128 {
  return f32x4.splat(<f32>value)
}

function read(array: Float32Array, n: i32): v128 {
  return v128.load(array.addressOf(n))
}

function write(array: Float32Array, n: i32, values: v128): void {
  v128.store(array.addressOf(n), values)
}

/** Leaves the array as it is from `count` on. */
function addWithin(array: Float32Array, n: i32, count: i32, values: v128): void {
  write(array, n, f32x4.add(read(array, n), v128.and(lanesWithin(n, count), values)))
}

export function copyPart(input: Float32Array, from: i32, output: Float32Array, to: i32, count: i32): void {
  let n = 0
  for (; n + 4 <= count; n += 4) write(output, to + n, read(input, from + n))
  for (; n < count; n++) output[to + n] = input[from + n]
}

export function addPart(input: Float32Array, from: i32, output: Float32Array, to: i32, count: i32): void {
  let n = 0
  for (; n + 4 <= count; n += 4) write(output, to + n, f32x4.add(read(output, to + n), read(input, from + n)))
  for (; n < count; n++) output[to + n] += input[from + n]
}

export function addRamped(input: Float32Array, fromGain: f64, toGain: f64, output: Float32Array): void {
  const count = output.length, step = all((toGain - fromGain) / count)
  for (let n = 0; n < count; n += 4) {
    addWithin(output, n, count, f32x4.mul(f32x4.add(all(fromGain), f32x4.mul(countFrom(n + 1), step)), read(input, n)))
  }
}

export function addConstant(value: f64, output: Float32Array, count: i32): void {
  for (let n = 0; n < count; n += 4) addWithin(output, n, count, all(value))
}

export function crossfade(from: Float32Array, to: Float32Array, share: f64, output: Float32Array): void {
  for (let n = 0, count = output.length; n < count; n += 4) {
    write(output, n, f32x4.add(read(from, n), f32x4.mul(all(share), f32x4.sub(read(to, n), read(from, n)))))
  }
}

export function isWithin(samples: Float32Array, from: i32, count: i32, limit: f64): bool {
  let within = i32x4.splat(-1), n = from
  for (; n + 4 <= from + count; n += 4) within = v128.and(within, f32x4.lt(f32x4.abs(read(samples, n)), all(limit)))
  for (; n < from + count; n++) if (!(abs(samples[n]) < limit)) return false
  return i32x4.all_true(within)
}

export function meanSquare(samples: Float32Array): f64 {
  const count = samples.length
  let sum = all(0)
  for (let n = 0; n < count; n += 4) {
    sum = f32x4.add(sum, v128.and(lanesWithin(n, count), f32x4.mul(read(samples, n), read(samples, n))))
  }
  return <f64>laneSum(sum) / count
}

export function mixRows(
  table: Int16Array, first: i32, firstWeight: f64, second: i32, secondWeight: f64, output: Float32Array, count: i32,
): void {
  let n = 0
  for (; n + 4 <= count; n += 4) {
    const a = f32x4.convert_i32x4_s(v128.load16x4_s(table.addressOf(first + n)))
    const b = f32x4.convert_i32x4_s(v128.load16x4_s(table.addressOf(second + n)))
    write(output, n, f32x4.add(f32x4.mul(all(firstWeight), a), f32x4.mul(all(secondWeight), b)))
  }
  for (; n < count; n++) output[n] = firstWeight * table[first + n] + secondWeight * table[second + n]
}

/** A place that is NaN reads the first point. */
function readAt(curve: Float32Array, points: i32, places: v128): v128 {
  const within = f32x4.pmin(all(points - 1), f32x4.pmax(all(0), places))
  const below = f32x4.pmin(all(points - 2), f32x4.floor(within))
  return between(curve.byteOffset, i32x4.shl(integersOf(below), 2), f32x4.sub(within, below))
}

export function addStretched(
  curve: Float32Array, points: i32, start: f64, stride: f64, weight: f64, output: Float32Array, count: i32,
): void {
  if (points === 1) return addConstant(weight * curve[0], output, count)
  for (let n = 0; n < count; n += 4) {
    const values = readAt(curve, points, f32x4.add(all(start), f32x4.mul(countFrom(n), all(stride))))
    addWithin(output, n, count, f32x4.mul(all(weight), values))
  }
}

export function addAtPlaces(
  curve: Float32Array, start: f64, places: Float32Array, output: Float32Array, count: i32,
): void {
  for (let n = 0; n < count; n += 4) {
    addWithin(output, n, count, readAt(curve, curve.length, f32x4.add(all(start), read(places, n))))
  }
}

/** Six times the share of a control point that lies `near` from the place, at most 1. */
function innerWeight(near: v128): v128 {
  return f32x4.add(all(4), f32x4.mul(f32x4.mul(near, near), f32x4.sub(f32x4.mul(all(3), near), all(6))))
}

function cube(x: v128): v128 {
  return f32x4.mul(x, f32x4.mul(x, x))
}

export function drawSpline(weights: Float32Array, last: i32, stride: f64, fall: f64, output: Float32Array): void {
  for (let n = 0, count = output.length; n < count; n += 4) {
    const place = f32x4.mul(f32x4.add(countFrom(n), all(0.5)), all(stride))
    const within = f32x4.pmax(all(1), f32x4.pmin(all(last), place))
    const whole = f32x4.floor(within), t = f32x4.sub(within, whole), u = f32x4.sub(all(1), t)
    // Each lane's four weights lie side by side, so they are read as rows and transposed.
    const k = i32x4.trunc_sat_f32x4_s(whole)
    const a = read(weights, i32x4.extract_lane(k, 0) - 1), b = read(weights, i32x4.extract_lane(k, 1) - 1)
    const c = read(weights, i32x4.extract_lane(k, 2) - 1), d = read(weights, i32x4.extract_lane(k, 3) - 1)
    const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5), highAb = f32x4.shuffle(a, b, 2, 6, 3, 7)
    const lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5), highCd = f32x4.shuffle(c, d, 2, 6, 3, 7)
    let sum = f32x4.mul(cube(u), f32x4.shuffle(lowAb, lowCd, 0, 1, 4, 5))
    sum = f32x4.add(sum, f32x4.mul(innerWeight(t), f32x4.shuffle(lowAb, lowCd, 2, 3, 6, 7)))
    sum = f32x4.add(sum, f32x4.mul(innerWeight(u), f32x4.shuffle(highAb, highCd, 0, 1, 4, 5)))
    sum = f32x4.add(sum, f32x4.mul(cube(t), f32x4.shuffle(highAb, highCd, 2, 3, 6, 7)))
    write(output, n, f32x4.sub(sum, f32x4.mul(all(fall), f32x4.pmax(all(0), f32x4.sub(place, all(last))))))
  }
}
