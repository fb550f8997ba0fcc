// Whatever priority the system will grant. Most users get none, and it plays all the same.
import { execFile } from 'node:child_process'
import { readFileSync, readdirSync, readlinkSync } from 'node:fs'
import { setPriority } from 'node:os'
import { basename } from 'node:path'

/** PulseAudio's own. */
const NICENESS = -11
/** `rt_priority` is field 40 of a thread's `stat`, and those after the name start with field 3. */
const REAL_TIME_PRIORITY_FIELD = 37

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

function realTimePriorityOf(id: string): number {
  try {
    // The thread's name comes before the fields, and may hold anything.
    const stat = readFileSync(`/proc/self/task/${id}/stat`, 'utf8')
    return Number(stat.slice(stat.lastIndexOf(')') + 2).split(' ')[REAL_TIME_PRIORITY_FIELD])
  } catch {
    // It has ended since it was listed.
    return 0
  }
}

/** Node has no way to do this itself. */
export function makeRealTime(id: string, priority: number): void {
  execFile('chrt', ['--fifo', '--pid', String(priority), id], () => {})
}

/**
 * JACK's real-time thread waits for the worklet's, so that gets the same priority.
 * It must not get more than the thread that feeds it: the library spins while that one is in the middle of a message.
 */
export function matchRealTime(id: string): void {
  const priority = Math.max(...readdirSync('/proc/self/task').map(realTimePriorityOf))
  if (priority > 0) makeRealTime(id, priority)
}
