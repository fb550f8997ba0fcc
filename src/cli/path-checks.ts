// What every command asks of the paths that it was given, before work that may take minutes.
import { UsageError } from '../errors.js'
import { STANDARD_STREAM } from '../node/files/file-error.js'
import { type OutputKind, refuseOtherKind } from '../node/files/output-kind.js'
import { refuseUnwritable } from '../node/files/output.js'

/** Commander takes whatever follows a flag as its value, even the next flag. */
const LOOKS_LIKE_FLAG = /^(-[a-z]|--[a-z][a-z-]*)$/i

/** Throws if the flag's path was forgotten, or came from a shell's variable that was not set. */
export function refuseNoPath(flag: string, path: string): void {
  if (path === '') throw new UsageError(`${flag} is empty. Give it a path.`)
  if (LOOKS_LIKE_FLAG.test(path)) throw new UsageError(`${flag} is followed by ${path}. Put a path between them.`)
}

/** Throws if `path` is no place for a file of this kind, or holds one of another kind. */
export function refuseWrongOutput(flag: string, path: string, kind: OutputKind): void {
  refuseNoPath(flag, path)
  if (path === STANDARD_STREAM && process.stdout.isTTY && kind !== '.csv') {
    throw new UsageError('A terminal cannot show this file. Pipe standard output (-) to a program, or name a file.')
  }
  refuseOtherKind(path, kind)
}

/** Throws unless one file of this kind can be written at `path` without losing a file of another kind. */
export function checkOutput(flag: string, path: string, kind: OutputKind): void {
  refuseWrongOutput(flag, path, kind)
  refuseUnwritable(path)
}

/** Throws where reading `-` would wait for the keyboard. */
export function refuseUnpiped(inputs: readonly string[]): void {
  if (inputs.includes(STANDARD_STREAM) && process.stdin.isTTY) {
    throw new UsageError('Nothing is piped to standard input (-). Name a recording instead.')
  }
}
