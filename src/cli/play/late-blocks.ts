import type { Monitor } from '../../stage/monitor.js'

/** The shortest way from the audio thread to this one, by which the two clocks are taken to differ. */
const DELIVERY_MS = 0.2

/**
 * Prints, by the wall clock, each stretch from one block's start to the next one's end that is longer than `longestMs`.
 * The soak test sets these beside the machine's own stalls.
 */
export function traceLateBlocks(monitor: Monitor, longestMs: number, print: (line: string) => void): void {
  let [offsetMs, lastStartMs] = [Infinity, NaN]
  monitor.onBlock = (startMs, busyMs) => {
    const endMs = startMs + busyMs
    offsetMs = Math.min(offsetMs, performance.timeOrigin + performance.now() - DELIVERY_MS - endMs)
    if (endMs - lastStartMs > longestMs) {
      const [from, to] = [lastStartMs, endMs].map((ms) => (ms + offsetMs).toFixed(2))
      print(`Late from ${from} to ${to}, with ${busyMs.toFixed(2)} ms of work`)
    }
    lastStartMs = startMs
  }
}
