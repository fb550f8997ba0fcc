import { Float32Array } from '../../wasm/runtime/arrays'

/** Longer blocks are passed in parts. This many stay in the processor's nearest cache. */
const MOST_SAMPLES = 2048

const samples = new Float32Array(MOST_SAMPLES)
const right = new Float32Array(MOST_SAMPLES)

/** The voice is put here, and the sound is left in its place. */
export function sharedSamples(): Float32Array {
  return samples
}

/** For a sound in stereo, whose left channel is in `sharedSamples`. */
export function rightSamples(): Float32Array {
  return right
}

export function lengthOf(array: Float32Array): i32 {
  return array.length
}
