// Watches one core, and prints each stretch of wall-clock time in which it could not run: `FROM_MS TO_MS`.
import { writeSync } from 'node:fs'

const NAP_MS = 0.5
/** A nap overruns by less than this on a core that is free. */
const SLACK_MS = 0.3
const STANDARD_OUTPUT = 1

const cell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
const { ppid } = process
for (let beforeMs = performance.now(); process.ppid === ppid; ) {
  Atomics.wait(cell, 0, 0, NAP_MS)
  const [dueMs, nowMs] = [beforeMs + NAP_MS, performance.now()]
  const { timeOrigin } = performance
  if (nowMs - dueMs > SLACK_MS) writeSync(STANDARD_OUTPUT, `${timeOrigin + dueMs} ${timeOrigin + nowMs}\n`)
  beforeMs = nowMs
}
