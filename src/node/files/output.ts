import {
  type BigIntStats, accessSync, constants, fstatSync, ftruncateSync, mkdirSync, statSync, writeSync,
} from 'node:fs'
import { type FileHandle, access, open, realpath, rename, stat } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { UsageError } from '../../errors.js'
import { ReaderLeft, STANDARD_STREAM, fileError } from './file-error.js'
import { removeTemporary, temporaryBeside } from './temporary.js'

const [STANDARD_INPUT_DESCRIPTOR, STANDARD_OUTPUT_DESCRIPTOR] = [0, 1]

interface Replacement {
  temporary: string
  target: string
}

/**
 * A file that appears whole or not at all: it is written under a temporary name, which `commit` renames. Standard
 * output (`-`), pipes and devices are written directly. Await each call before making the next.
 */
export class OutputFile {
  /** Whether `rewriteStart` can be used. */
  readonly seekable: boolean

  private constructor(
    private readonly name: string,
    private readonly handle?: FileHandle,
    private readonly replacement?: Replacement,
  ) {
    this.seekable = handle ? replacement !== undefined : redirectedOutput()?.size === 0n
  }

  static async create(path: string): Promise<OutputFile> {
    if (path === STANDARD_STREAM) return new OutputFile('standard output')
    let temporary: string | undefined
    try {
      const existing = await stat(path).catch(() => undefined)
      if (existing ? !existing.isFile() : /[\\/]$/.test(path)) return new OutputFile(path, await open(path, 'w'))
      // A rename would replace a link instead of its target, and would ignore a file's write protection.
      const target = existing ? await realpath(path) : path
      if (existing) await access(target, constants.W_OK)
      temporary = temporaryBeside(target)
      return new OutputFile(path, await open(temporary, 'wx', existing?.mode), { temporary, target })
    } catch (error) {
      if (temporary) removeTemporary(temporary)
      throw fileError('write', path, error)
    }
  }

  /** The caller may reuse `data` once this resolves. */
  async write(data: Uint8Array | string): Promise<void> {
    await this.orAbort(this.handle ? this.handle.writeFile(data) : writeStandardOutput(data))
  }

  /** Replaces a header whose lengths were not known when it was written. */
  async rewriteStart(bytes: Uint8Array): Promise<void> {
    await this.orAbort(this.handle ? this.handle.write(bytes, 0, bytes.length, 0) : rewriteStandardOutput(bytes))
  }

  async commit(): Promise<void> {
    await this.orAbort(this.handle?.close())
    if (!this.replacement) return
    await this.orAbort(rename(this.replacement.temporary, this.replacement.target))
    removeTemporary(this.replacement.temporary)
  }

  /** Leaves what was at the path before. It does nothing after `commit`, so it suits a `finally`. */
  async abort(): Promise<void> {
    await this.handle?.close().catch(() => undefined)
    if (this.replacement) removeTemporary(this.replacement.temporary)
  }

  private async orAbort(step: Promise<unknown> | undefined): Promise<void> {
    try {
      await step
    } catch (error) {
      await this.abort()
      if (!this.handle && (error as NodeJS.ErrnoException).code === 'EPIPE') throw new ReaderLeft()
      throw fileError('write', this.name, error)
    }
  }
}

/** The file that a shell has sent standard output to, if it is not a pipe or a terminal. */
function redirectedOutput(): BigIntStats | undefined {
  const stats = statsOf(STANDARD_OUTPUT_DESCRIPTOR)
  return stats?.isFile() ? stats : undefined
}

function rewriteStandardOutput(bytes: Uint8Array): Promise<void> {
  return Promise.resolve().then(() => {
    const { size } = fstatSync(STANDARD_OUTPUT_DESCRIPTOR)
    writeSync(STANDARD_OUTPUT_DESCRIPTOR, bytes, 0, bytes.length, 0)
    // After a shell's >> every write lands at the end. The first header then has to do.
    if (fstatSync(STANDARD_OUTPUT_DESCRIPTOR).size > size) ftruncateSync(STANDARD_OUTPUT_DESCRIPTOR, size)
  })
}

function writeStandardOutput(data: Uint8Array | string): Promise<void> {
  return new Promise((done, fail) => {
    // A failure also comes as an event, which would end the process if nothing listened.
    process.stdout.once('error', fail)
    process.stdout.write(data, (error) => {
      if (error) return fail(error)
      process.stdout.off('error', fail)
      done()
    })
  })
}

/** Writes a whole file atomically. `-` is standard output. */
export async function writeOutput(path: string, data: Uint8Array | string): Promise<void> {
  const file = await OutputFile.create(path)
  await file.write(data)
  await file.commit()
}

function statsOf(file: string | number): BigIntStats | undefined {
  try {
    return typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true })
  } catch {
    return undefined
  }
}

const identityOf = (stats: BigIntStats | undefined): string | undefined =>
  stats?.ino ? `${stats.dev}:${stats.ino}` : undefined

/** The same for every name of one file, through links and differences of case. `-` is standard input. */
export function fileIdentity(path: string): string {
  // A file that is not there yet is known by its path.
  return identityOf(statsOf(path === STANDARD_STREAM ? STANDARD_INPUT_DESCRIPTOR : path)) ?? resolve(path)
}

/** Throws if writing `output` would destroy one of the inputs. */
export function refuseOverwrite(output: string, inputs: readonly string[]): void {
  const identity = output === STANDARD_STREAM ? identityOf(redirectedOutput()) : fileIdentity(output)
  const input = inputs.find((path) => fileIdentity(path) === identity)
  if (input !== undefined) {
    const name = output === STANDARD_STREAM ? 'standard output' : output
    throw new UsageError(`Writing ${name} would replace the input ${input}. Choose another output.`)
  }
}

/** Throws now what `OutputFile.create` would throw later, as far as that can be told without opening anything. */
export function refuseUnwritable(path: string): void {
  if (path === STANDARD_STREAM) return
  const existing = statsOf(path)
  if (existing?.isDirectory() || /[\\/]$/.test(path)) throw fileError('write', path, { code: 'EISDIR' })
  try {
    accessSync(existing ? path : dirname(path), constants.W_OK)
  } catch (error) {
    throw fileError('write', path, error)
  }
}

/** Node's own recursive mkdir tries for ever where a parent exists and still takes no folder, as /proc does. */
function makeWithParents(path: string): void {
  if (dirname(path) !== path && !statsOf(dirname(path))) makeWithParents(dirname(path))
  try {
    mkdirSync(path)
  } catch (error) {
    if (statsOf(path)?.isDirectory()) return
    throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? new Error('no folder can be made there') : error
  }
}

/** Makes a folder and its parents, unless it is there already. */
export function makeFolderSync(path: string): void {
  try {
    makeWithParents(path)
  } catch (error) {
    throw fileError('write', `to the folder ${path}`, error)
  }
}

export function makeFolder(path: string): Promise<void> {
  return Promise.resolve(path).then(makeFolderSync)
}
