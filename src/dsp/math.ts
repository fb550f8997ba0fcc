// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value
}

export function mix(from: number, to: number, amount: number): number {
  return from + (to - from) * amount
}

/** Where `value` lies between two ends, from 0 to 1. */
export function share(value: number, from: number, to: number): number {
  return clamp((value - from) / (to - from), 0, 1)
}

/** How much of the way a one-pole smoother with this time constant moves in one step. */
export function smoothing(stepSeconds: number, timeConstantSeconds: number): number {
  return 1 - Math.exp(-stepSeconds / timeConstantSeconds)
}

export function nextPowerOfTwo(atLeast: number): Int {
  return 1 << (32 - Math.clz32(Math.max(1, Math.ceil(atLeast) | 0) - 1))
}

/** Sorts a copy, so it is not for the audio thread. NaN for no values. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values).sort()
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))] ?? NaN
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5)
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum / values.length
}
