// Whatever priority the system will grant. Most users get none, and it plays all the same.
import { execFile } from 'node:child_process'
import { readdirSync, readlinkSync } from 'node:fs'
import { setPriority } from 'node:os'
import { basename } from 'node:path'

/** PulseAudio's own niceness, and the real-time priority that it and JACK's clients have by default. */
const NICENESS = -11
const REAL_TIME_PRIORITY = 5

/**
 * On Linux each thread has its own, and V8's helpers need it too: the audio thread can wait for a lock that they hold.
 */
export function raiseProcess(): void {
  try {
    for (const id of process.platform === 'linux' ? readdirSync('/proc/self/task') : [0])
      setPriority(Number(id), NICENESS)
  } catch {
    // Not allowed.
  }
}

/** The calling thread's id, on Linux. */
export function threadId(): string | undefined {
  try {
    return basename(readlinkSync('/proc/thread-self'))
  } catch {
    return undefined
  }
}

/** The sound server's real-time thread waits for the worklet's, which Node has no way to make real-time itself. */
export function makeRealTime(id: string): void {
  execFile('chrt', ['--rr', '--pid', String(REAL_TIME_PRIORITY), id], () => {})
}
