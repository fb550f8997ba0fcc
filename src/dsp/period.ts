// Times a period exactly, by comparing a stretch of a recording with the one that follows.
import { PeriodKernel } from '../wasm/generated/period.js'
import { peakHeight, peakOffset } from './peak.js'
import { copyPadded } from './sound.js'

export interface Period {
  lagSamples: number
  likeness: number
}

/** Where the stretches are compared. It grows to hold the longest so far. */
let scratch: { kernel: PeriodKernel; samples: Float32Array } | undefined

/** Gives the correlation of `length` samples from `first` on with those a lag later. The recording's ends cut both. */
function comparer(samples: Float32Array, first: number, length: number, longestLag: number): (lag: number) => number {
  const from = Math.max(0, first), count = Math.max(1, Math.min(samples.length, first + length + longestLag) - from)
  if (!scratch || scratch.samples.length < count) {
    const kernel = new PeriodKernel(4 * 2 * count)
    scratch = { kernel, samples: kernel.floats(2 * count) }
  }
  const { kernel, samples: { byteOffset } } = scratch
  copyPadded(samples, from, scratch.samples, 0, count)
  // Under a constant offset, a quiet sound would be lost to rounding.
  kernel.removeMean(byteOffset, count)
  return (lag) => kernel.likeness(byteOffset, byteOffset + 4 * lag, Math.min(first + length - from, count - lag))
}

/** From -1 to 1: how like the `length` samples from `first` on are to those `lag` later. Noise scores near 0. */
export function likenessAt(samples: Float32Array, first: number, length: number, lag: number): number {
  return comparer(samples, first, length, lag)(lag)
}

/**
 * Climbs from a rough lag to the nearest peak of likeness, and reads it between samples. With no peak within
 * `reachSamples`, the result is the rough lag and a likeness of 0.
 */
export function nearestPeriod(
  samples: Float32Array, first: number, length: number, roughSamples: number, reachSamples: number,
): Period {
  const at = comparer(samples, first, length, Math.ceil(roughSamples + reachSamples) + 2)
  let lag = Math.round(roughSamples)
  let before = at(lag - 1), here = at(lag), after = at(lag + 1)
  while (Math.max(before, after) > here) {
    if (Math.abs(lag - roughSamples) > reachSamples) return { lagSamples: roughSamples, likeness: 0 }
    if (after > before) [before, here, after] = [here, after, at(++lag + 1)]
    else [before, here, after] = [at(--lag - 1), before, here]
  }
  return { lagSamples: lag + peakOffset(before, here, after), likeness: peakHeight(before, here, after) }
}
