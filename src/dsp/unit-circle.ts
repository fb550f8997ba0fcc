import type { Int } from './int.js'

/** 4096 angles put a rounded phase within 0.05 degrees, an error 67 dB down. */
export const CIRCLE_BITS = 12
const ANGLES = 1 << CIRCLE_BITS

function unitCircle(): Float32Array {
  const circle = new Float32Array(2 * ANGLES)
  for (let angle = 0; angle < ANGLES; angle++) {
    circle[2 * angle] = Math.cos((2 * Math.PI * angle) / ANGLES)
    circle[2 * angle + 1] = Math.sin((2 * Math.PI * angle) / ANGLES)
  }
  return circle
}

/** Each cosine lies beside its sine, so that one read from memory brings both. */
const CIRCLE = unitCircle()

export function cosineOf(angle: Int): number {
  return CIRCLE[2 * angle]
}

export function sineOf(angle: Int): number {
  return CIRCLE[2 * angle + 1]
}
