// MIDI's clock, whose messages are one byte each.
export const TICKS_PER_BEAT = 24

export const CLOCK_TICK = 0xf8
export const CLOCK_START = 0xfa
export const CLOCK_CONTINUE = 0xfb
export const CLOCK_STOP = 0xfc

export function isClockStatus(status: number): boolean {
  return status === CLOCK_TICK || (status >= CLOCK_START && status <= CLOCK_STOP)
}
