import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UserError, messageOf } from '../../errors.js'
import { isDatabase } from './seal.js'

/** Has `fill` write a draft beside `path`, then swaps it in at a stroke. Only a database is ever replaced. */
export async function replaceDatabase<Result>(path: string, fill: (draft: string) => Promise<Result>): Promise<Result> {
  refuseOtherFile(path)
  const target = existsSync(path) ? realpathSync(path) : path
  const prefix = `.${basename(target)}.draft-`
  const draft = join(dirname(target), `${prefix}${process.pid}`)
  try {
    mkdirSync(dirname(target), { recursive: true })
    removeAbandoned(dirname(target), prefix)
    writeFileSync(draft, '')
  } catch (error) {
    throw new UserError(`${path} cannot be written (${messageOf(error)}); choose another place`)
  }
  try {
    const result = await fill(draft)
    refuseOtherFile(path)
    renameSync(draft, target)
    return result
  } finally {
    rmSync(draft, { force: true })
  }
}

export function refuseOtherFile(path: string): void {
  if (path === '-') throw new UserError('a database cannot go to standard output; give -o a file name')
  if (existsSync(path) && !isDatabase(path)) {
    throw new UserError(`${path} exists and is not a scatsynth database, so it was left alone; choose a new path`)
  }
}

/** Clears away the drafts of builds that were killed. */
function removeAbandoned(folder: string, prefix: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith(prefix))) {
    const owner = /^(\d+)(-lock)?$/.exec(name.slice(prefix.length))?.[1]
    if (owner && !isRunning(Number(owner))) rmSync(join(folder, name), { force: true })
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
