import type { Curve } from './score.js'

/** Where a curve's value of this index begins, as a share of the note. */
export function placeOf({ values, places }: Curve, index: number): number {
  return places ? places[index] : index / values.length
}

/** The value that holds at a place, from 0 (the note's start) to 1 (its end). */
export function valueAt({ values, places }: Curve, place: number): number {
  if (!places) return values[Math.max(0, Math.min(values.length - 1, Math.floor(place * values.length)))]
  let [low, high] = [0, places.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (places[middle] <= place) low = middle
    else high = middle - 1
  }
  return values[low]
}
