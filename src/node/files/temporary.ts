// Temporary files that go even when the process is interrupted.
import { rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** Leaves room for the suffix within the usual limit of 255 bytes, even at four bytes a character. */
const LONGEST_STEM = 48

const paths = new Set<string>()

function removeAll(): void {
  for (const path of paths) removeTemporary(path)
}

/** A program that listens for the signal itself decides when to stop, and the files go when it exits. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return
  removeAll()
  process.kill(process.pid, signal)
}

function listen(action: 'prependListener' | 'removeListener'): void {
  const emitter: NodeJS.EventEmitter = process
  emitter[action]('exit', removeAll)
  for (const signal of SIGNALS) emitter[action](signal, onSignal)
}

/** A new hidden name in the folder of `path`, so that a rename is atomic. End with `removeTemporary`. */
export function temporaryBeside(path: string): string {
  const stem = [...basename(path)].slice(0, LONGEST_STEM).join('')
  const temporary = join(dirname(path), `.${stem}.${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`)
  if (paths.size === 0) listen('prependListener')
  paths.add(temporary)
  return temporary
}

/** Removes the file or folder, if it has not been renamed. */
export function removeTemporary(path: string): void {
  paths.delete(path)
  if (paths.size === 0) listen('removeListener')
  try {
    rmSync(path, { force: true, recursive: true })
  } catch {
    // Whatever went wrong with the work itself is the better thing to report.
  }
}
