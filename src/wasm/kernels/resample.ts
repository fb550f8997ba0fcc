// Band-limited interpolation: each output sample is the dot product of the input with one row of a filter table.
import { laneSum } from './shared/vector'

/** Where one rate is a multiple of the other, the first row serves all, and for two outputs at once. */
function decimate(input: i32, output: i32, count: i32, row: i32, rowBytes: i32, strideBytes: i32): void {
  for (let n = 0; n < count; n += 2, input += 2 * strideBytes) {
    let first = f32x4.splat(0), second = f32x4.splat(0)
    for (let at = 0; at < rowBytes; at += 16) {
      const weights = v128.load(row + at)
      first = f32x4.add(first, f32x4.mul(weights, v128.load(input + at)))
      second = f32x4.add(second, f32x4.mul(weights, v128.load(input + strideBytes + at)))
    }
    store<f32>(output + 4 * n, laneSum(first))
    store<f32>(output + 4 * n, laneSum(second), 4)
  }
}

/**
 * `table` holds `phases + 1` rows of `taps` floats, for fractions of a sample from 0 to 1; the filter is interpolated
 * between two rows. The first window starts `remainder / toRate` of a sample into `input`.
 */
export function resample(
  input: i32, output: i32, count: i32, table: i32, taps: i32, phases: i32, remainder: i32, fromRate: i32, toRate: i32,
): void {
  const rowBytes = 4 * taps, wholeBytes = 4 * (fromRate / toRate), part = fromRate % toRate
  if (part === 0 && remainder === 0) return decimate(input, output, count, table, rowBytes, wholeBytes)
  for (let n = 0; n < count; n++) {
    const phase = (<f64>remainder * <f64>phases) / <f64>toRate
    const row = table + <i32>phase * rowBytes
    let below = f32x4.splat(0), above = f32x4.splat(0)
    for (let at = 0; at < rowBytes; at += 16) {
      const samples = v128.load(input + at)
      below = f32x4.add(below, f32x4.mul(samples, v128.load(row + at)))
      above = f32x4.add(above, f32x4.mul(samples, v128.load(row + rowBytes + at)))
    }
    const between = f32x4.splat(<f32>(phase - floor(phase)))
    store<f32>(output + 4 * n, laneSum(f32x4.add(below, f32x4.mul(between, f32x4.sub(above, below)))))
    input += wholeBytes
    remainder += part
    if (remainder >= toRate) {
      remainder -= toRate
      input += 4
    }
  }
}
