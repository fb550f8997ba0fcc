/** A whole mono recording. Full scale is 1. */
export interface Sound {
  samples: Float32Array
  sampleRateHz: number
}

export function joinSamples(parts: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(parts.reduce((length, part) => length + part.length, 0))
  let at = 0
  for (const part of parts) {
    joined.set(part, at)
    at += part.length
  }
  return joined
}

/** Copies `count` samples from `from` on into `output` at `to`. Beyond its ends, the input is silent. */
export function copyPadded(input: Float32Array, from: number, output: Float32Array, to: number, count: number): void {
  if (from < 0 || from + count > input.length) output.fill(0, to, to + count)
  if (from + count > 0) output.set(input.subarray(Math.max(0, from), from + count), to + Math.max(0, -from))
}
