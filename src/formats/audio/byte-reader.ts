import { open, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { STANDARD_STREAM, fileError } from '../../node/files/file-error.js'
import { removeTemporary, temporaryBeside } from '../../node/files/temporary.js'

/** Large enough that the cost of a system call does not show. */
const CHUNK_BYTES = 1 << 18
const NOTHING = Buffer.alloc(0)

/** Where bytes come from. Only a source with a `size` heeds `position`. */
export interface ByteSource {
  size?: number
  /** The next bytes, about `length` of them; none at the end. */
  pull(position: number, length: number): Promise<Buffer>
  close(): Promise<void>
}

function standardInput(): ByteSource {
  const chunks = process.stdin[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>
  return {
    pull: async () => (await chunks.next()).value ?? NOTHING,
    close: async () => void (await chunks.return?.()),
  }
}

async function file(path: string): Promise<ByteSource> {
  const handle = await open(path)
  const stats = await handle.stat()
  const size = stats.isFile() ? stats.size : undefined
  return {
    size,
    async pull(position, length) {
      const buffer = Buffer.allocUnsafeSlow(length)
      const { bytesRead } = await handle.read(buffer, 0, length, size === undefined ? null : position)
      return buffer.subarray(0, bytesRead)
    },
    close: () => handle.close(),
  }
}

/** Reads a file or a pipe in order, with look-ahead. What it returns stays valid, and is short only at the end. */
export class ByteReader {
  position = 0
  private ahead: Buffer = NOTHING

  constructor(private source: ByteSource) {}

  static async open(path: string): Promise<ByteReader> {
    return new ByteReader(path === STANDARD_STREAM ? standardInput() : await file(path))
  }

  /** Undefined for a pipe, which cannot go back. */
  get size(): number | undefined {
    return this.source.size
  }

  async peek(length: number): Promise<Buffer> {
    const parts = this.ahead.length > 0 ? [this.ahead] : []
    let held = this.ahead.length
    while (held < length && this.position + held < (this.size ?? Infinity)) {
      const part = await this.source.pull(this.position + held, CHUNK_BYTES)
      if (part.length === 0) break
      parts.push(part)
      held += part.length
    }
    if (held > this.ahead.length) this.ahead = parts.length === 1 ? parts[0] : Buffer.concat(parts)
    return this.ahead.subarray(0, length)
  }

  async read(length: number): Promise<Buffer> {
    const bytes = await this.peek(length)
    this.ahead = this.ahead.subarray(bytes.length)
    this.position += bytes.length
    return bytes
  }

  /** A pipe can only go forward. */
  async seek(position: number): Promise<void> {
    const step = position - this.position
    if (this.size === undefined) {
      while (this.position < position && (await this.read(Math.min(CHUNK_BYTES, position - this.position))).length > 0);
      return
    }
    this.ahead = step >= 0 && step < this.ahead.length ? this.ahead.subarray(step) : NOTHING
    this.position = position
  }

  /**
   * For a format whose index may follow its audio: copies what is left of a pipe to a temporary file, and reads that.
   */
  async makeSeekable(): Promise<void> {
    if (this.size !== undefined) return
    const path = temporaryBeside(join(tmpdir(), 'scatsynth-input'))
    let copy: ByteSource
    try {
      await writeFile(path, this.rest(), { flag: 'wx', mode: 0o600 })
      copy = await file(path)
    } catch (error) {
      removeTemporary(path)
      throw fileError('write', `a temporary copy of the input in ${tmpdir()}`, error)
    }
    await this.source.close()
    this.source = { ...copy, close: () => copy.close().finally(() => removeTemporary(path)) }
    this.position = 0
  }

  private async *rest(): AsyncGenerator<Buffer> {
    for (let bytes; (bytes = await this.read(CHUNK_BYTES)).length > 0; ) yield bytes
  }

  close(): Promise<void> {
    return this.source.close()
  }
}
