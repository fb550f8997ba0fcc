// One vector against each of `count` rows. `width` is a multiple of four.
import { laneSum } from './shared/vector'

export function products(vector: i32, rows: i32, count: i32, width: i32, result: i32): void {
  for (let row = 0; row < count; row++, rows += 4 * width) {
    let sum = f32x4.splat(0)
    for (let p = 0; p < 4 * width; p += 16) sum = f32x4.add(sum, f32x4.mul(v128.load(vector + p), v128.load(rows + p)))
    store<f32>(result + 4 * row, laneSum(sum))
  }
}

export function squaredDistances(vector: i32, rows: i32, count: i32, width: i32, result: i32): void {
  for (let row = 0; row < count; row++, rows += 4 * width) {
    let sum = f32x4.splat(0)
    for (let p = 0; p < 4 * width; p += 16) {
      const gap = f32x4.sub(v128.load(vector + p), v128.load(rows + p))
      sum = f32x4.add(sum, f32x4.mul(gap, gap))
    }
    store<f32>(result + 4 * row, laneSum(sum))
  }
}
