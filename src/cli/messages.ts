import { UsageError, UserError, messageOf } from '../errors.js'
import { ReaderLeft } from '../node/files/file-error.js'

/** Keeps a name from a file or a device from moving the cursor or breaking the line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ')
}

/** One line for the user, on standard error, so that results can be piped. */
export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`)
}

export function warn(message: string): void {
  tell(`scatsynth: warning: ${message}`)
}

/** Prints a failure as one line, and returns the exit status for it. SCATSYNTH_DEBUG=1 adds the stack. */
export function reportFailure(error: unknown): number {
  if (error instanceof ReaderLeft) return 0
  tell(`scatsynth: ${error instanceof UserError ? '' : 'unexpected failure: '}${messageOf(error)}`)
  if (process.env.SCATSYNTH_DEBUG) console.error(error)
  return error instanceof UsageError ? 2 : 1
}
