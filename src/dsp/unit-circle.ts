/** 4096 angles put a rounded phase within 0.05 degrees, an error 67 dB down. */
export const CIRCLE_BITS = 12
const ANGLES = 1 << CIRCLE_BITS

export const COSINES = Float32Array.from({ length: ANGLES }, (_, n) => Math.cos((2 * Math.PI * n) / ANGLES))
export const SINES = Float32Array.from({ length: ANGLES }, (_, n) => Math.sin((2 * Math.PI * n) / ANGLES))
