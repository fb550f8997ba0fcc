import { UserError, messageOf } from '../../errors.js'

/** The name that stands for standard input or standard output. */
export const STANDARD_STREAM = '-'

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied. Check its permissions, or choose another place',
  EPERM: 'permission is denied. Check its permissions, and that no other program has it open',
  EBUSY: 'another program has it open. Close it there',
  EROFS: 'the disk is read-only. Choose another place',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'part of its path is not a folder. Check the path',
  EEXIST: 'a file is in the way. Choose another name',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'it is too large for this disk. Choose another place',
  EPIPE: 'the program that was reading it has stopped',
}

/** The program that reads standard output has had enough, as `head` does. It ends the work, and is no failure. */
export class ReaderLeft extends UserError {
  constructor() {
    super(`Cannot write standard output: ${CAUSES.EPIPE}.`)
  }
}

/** For `catch`, where a command has another output to finish. */
export function ignoreReaderLeft(error: unknown): void {
  if (!(error instanceof ReaderLeft)) throw error
}

/** What the system said of a file, as one line that a user can act on. */
export function fileError(action: 'read' | 'write' | 'remove', name: string, error: unknown): UserError {
  if (error instanceof UserError) return error
  const code = (error as NodeJS.ErrnoException).code ?? ''
  const missing = action === 'write'
    ? 'its folder does not exist. Make it first'
    : 'there is no such file. Check the path'
  const cause = code === 'ENOENT' ? missing : (CAUSES[code] ?? messageOf(error))
  return new UserError(`Cannot ${action} ${name}: ${cause}.`, { cause: error })
}
