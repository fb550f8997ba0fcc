// @core Compiled to WebAssembly, under the rules in docs/core.md.
// How effort, from 0 to 1, becomes MIDI's velocity and expression, and how it is read back from them.
import type { Int } from '../wasm/int.js'
import { share } from '../dsp/math.js'
import { MAX_DATA } from './messages.js'

/** Below this, most instruments cannot be heard. */
const SOFTEST_VELOCITY = 12

export function velocityOf(force: number): Int {
  return SOFTEST_VELOCITY + (Math.round((MAX_DATA - SOFTEST_VELOCITY) * force) | 0)
}

export function forceOf(velocity: number): number {
  return share(velocity, SOFTEST_VELOCITY, MAX_DATA)
}

/** @param floor The share of the controller's range that the least effort is given: a profile's `expression.floor`. */
export function expressionOf(effort: number, floor: number): Int {
  return Math.round(MAX_DATA * (floor + (1 - floor) * effort)) | 0
}

export function effortOf(expression: number, floor: number): number {
  return share(expression / MAX_DATA, floor, 1)
}
