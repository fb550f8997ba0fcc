import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UsageError, UserError } from '../../errors.js'
import { STANDARD_STREAM, fileError } from '../files/file-error.js'
import { removeTemporary, temporaryBeside } from '../files/temporary.js'
import { isDatabase } from './seal.js'

const DRAFT = 'scatsynth-draft'

/** Has `fill` write a draft beside `path`, then swaps it in at a stroke. Only a database is ever replaced. */
export async function replaceDatabase<Result>(path: string, fill: (draft: string) => Promise<Result>): Promise<Result> {
  refuseOtherFile(path)
  const target = existsSync(path) ? realpathSync(path) : path
  // A folder, since LMDB puts a lock file beside the draft.
  const folder = temporaryBeside(target)
  const writing = (step: () => void): void => {
    try {
      step()
    } catch (error) {
      throw fileError('write', path, error)
    }
  }
  try {
    writing(() => mkdirSync(folder, { recursive: true }))
    writing(() => removeAbandoned(folder))
    const result = await fill(join(folder, DRAFT))
    refuseOtherFile(path)
    writing(() => renameSync(join(folder, DRAFT), target))
    return result
  } finally {
    removeTemporary(folder)
  }
}

export function refuseOtherFile(path: string): void {
  if (path === STANDARD_STREAM) throw new UsageError('A database cannot go to standard output. Give -o a file name.')
  if (path === '' || /[\\/]$/.test(path)) throw new UsageError(`A database is one file. Try -o ${path}mine.db`)
  if (existsSync(path) && !isDatabase(path)) {
    throw new UserError(`${path} exists and is not a scatsynth database, so it was left alone. Choose a new path.`)
  }
}

/** Clears away the drafts of the same database that builds left behind when they were killed. */
function removeAbandoned(ownFolder: string): void {
  const parse = (name: string): string[] => /^(.*)\.(\d+)-\w+\.tmp$/.exec(name)?.slice(1) ?? []
  const [ownStem] = parse(basename(ownFolder))
  for (const name of readdirSync(dirname(ownFolder))) {
    const [stem, owner] = parse(name)
    const folder = join(dirname(ownFolder), name)
    if (stem === ownStem && existsSync(join(folder, DRAFT)) && !isRunning(Number(owner))) removeTemporary(folder)
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
