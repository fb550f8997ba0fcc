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
