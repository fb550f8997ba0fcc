// Converts an array in place, up to the end of its last vector.
import { decibelsOf, powerOf } from './shared/decibels'

export function toPower(values: i32, count: i32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, powerOf(v128.load(at)))
}

export function toDecibels(values: i32, count: i32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, decibelsOf(v128.load(at)))
}
