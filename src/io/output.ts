import { type BigIntStats, constants, fstatSync, statSync } from 'node:fs'
import { type FileHandle, access, mkdir, open, realpath, rename, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { UsageError } from '../errors.js'
import { STANDARD_STREAM, fileError } from './file-error.js'
import { removeTemporary, temporaryBeside } from './temporary.js'

interface Replacement {
  temporary: string
  target: string
}

/**
 * A file that appears whole or not at all: it is written under a temporary name, which `commit` renames. Standard
 * output (`-`), pipes and devices are written directly. Await each call before making the next.
 */
export class OutputFile {
  private constructor(
    private readonly name: string,
    private readonly handle?: FileHandle,
    private readonly replacement?: Replacement,
  ) {}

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

  /** Whether `rewriteStart` can be used. */
  get seekable(): boolean {
    return this.replacement !== undefined
  }

  /** The caller may reuse `data` once this resolves. */
  async write(data: Uint8Array | string): Promise<void> {
    await this.orAbort(this.handle ? this.handle.writeFile(data) : writeStandardOutput(data))
  }

  /** Replaces a header whose lengths were not known when it was written. */
  async rewriteStart(bytes: Uint8Array): Promise<void> {
    await this.orAbort(this.handle?.write(bytes, 0, bytes.length, 0))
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
      throw fileError('write', this.name, error)
    }
  }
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

/** The same for every name of one file, through links and differences of case. `-` is standard input. */
export function fileIdentity(path: string): string {
  let stats: BigIntStats | undefined
  try {
    stats = path === STANDARD_STREAM ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true })
  } catch {
    // A file that is not there yet is known by its path.
  }
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path)
}

/** Throws if writing `output` would destroy one of the inputs. */
export function refuseOverwrite(output: string, inputs: readonly string[]): void {
  if (output === STANDARD_STREAM) return
  const identity = fileIdentity(output)
  const input = inputs.find((path) => fileIdentity(path) === identity)
  if (input !== undefined) {
    throw new UsageError(`Writing ${output} would replace the input ${input}. Choose another output.`)
  }
}

/** Makes a folder and its parents, unless it is there already. */
export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true })
  } catch (error) {
    throw fileError('write', `to the folder ${path}`, error)
  }
}
