// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

/** The core has no closures, so there `valueAt` may use only its index and the constants of its module. */
export function tabulate(length: Int, valueAt: (index: Int) => number): Float64Array {
  const table = new Float64Array(length)
  for (let index = 0; index < length; index++) table[index] = valueAt(index)
  return table
}

/** The same table in the precision that the loops of `wasm/vectors.ts` take. */
export function inSingles(table: Float64Array): Float32Array {
  const singles = new Float32Array(table.length)
  for (let index = 0; index < table.length; index++) singles[index] = table[index]
  return singles
}
