import { accessSync, chmodSync, constants, existsSync, mkdirSync } from 'node:fs'
import { readdirSync, realpathSync, renameSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UsageError, UserError } from '../../errors.js'
import { STANDARD_STREAM, fileError } from '../files/file-error.js'
import { makeFolder } from '../files/output.js'
import { removeTemporary, temporaryBeside } from '../files/temporary.js'
import { isDatabase } from './seal.js'

const DRAFT = 'scatsynth-draft'
const ANYONE_MAY_WRITE = 0o222

/** Has `fill` write a draft beside `path`, then swaps it in at a stroke. Only a database is ever replaced. */
export async function replaceDatabase<Result>(path: string, fill: (draft: string) => Promise<Result>): Promise<Result> {
  refuseToReplace(path)
  const target = existsSync(path) ? realpathSync(path) : path
  // A folder, since LMDB puts a lock file beside the draft.
  const folder = temporaryBeside(target)
  try {
    await makeFolder(dirname(folder))
    writing(path, () => mkdirSync(folder))
    writing(path, () => removeAbandoned(folder))
    const result = await fill(join(folder, DRAFT))
    refuseToReplace(path)
    if (existsSync(target)) writing(path, () => chmodSync(join(folder, DRAFT), statSync(target).mode))
    writing(path, () => renameSync(join(folder, DRAFT), target))
    return result
  } finally {
    removeTemporary(folder)
  }
}

/** Does one step of writing a database, and says in the user's terms why it failed. */
export function writing<Result>(path: string, step: () => Result): Result {
  try {
    return step()
  } catch (error) {
    throw fileError('write', path, error)
  }
}

export function refuseToReplace(path: string): void {
  if (path === STANDARD_STREAM) throw new UsageError('A database cannot go to standard output. Give -o a file name.')
  if (path === '' || /[\\/]$/.test(path)) throw new UsageError(`A database is one file. Try -o ${path}mine.db`)
  if (existsSync(path) && !isDatabase(path)) {
    throw new UserError(`${path} exists and is not a scatsynth database, so it was left alone. Choose a new path.`)
  }
  if (existsSync(path) && isProtected(path)) {
    throw new UserError(`${path} is write-protected, so it was left alone. Allow writing to it, or choose a new path.`)
  }
}

/** Whether a file or a folder may not be written. Its mode is heeded even for an administrator, who could. */
export function isProtected(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    return (statSync(path).mode & ANYONE_MAY_WRITE) === 0
  } catch {
    return true
  }
}

/** Clears away the drafts of the same database that builds left behind when they were killed. */
function removeAbandoned(ownFolder: string): void {
  const parse = (name: string): string[] => /^(.*)\.(\d+)-\w+\.tmp$/.exec(name)?.slice(1) ?? []
  const [ownStem] = parse(basename(ownFolder))
  for (const name of readdirSync(dirname(ownFolder))) {
    const [stem, owner] = parse(name)
    const folder = join(dirname(ownFolder), name)
    const isDraft = stem === ownStem && ['', '-lock'].some((end) => existsSync(join(folder, DRAFT + end)))
    if (isDraft && !isRunning(Number(owner))) removeTemporary(folder)
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
