import { joinBytes } from './bytes.js'

/** Large enough that the cost of a system call does not show. */
const CHUNK_BYTES = 1 << 20
const NOTHING = new Uint8Array()

/** Where bytes come from: a file, which has a `size`, or a pipe, which has a `spool` and ignores `position`. */
export interface ByteSource {
  size?: number
  /** From a file, `length` bytes, or all that are left. From a pipe, whatever has come; none at the end. */
  pull(position: number, length: number): Promise<Uint8Array>
  /** Stores the bytes where they can be read in any order. */
  spool?(chunks: AsyncIterable<Uint8Array>): Promise<ByteSource>
  close?(): Promise<void>
}

/** A Blob is read in slices, so a long recording is never all in memory. */
export function sourceOf(content: Uint8Array | Blob): ByteSource {
  if ('size' in content) {
    return {
      size: content.size,
      pull: async (at, length) => new Uint8Array(await content.slice(at, at + length).arrayBuffer()),
    }
  }
  return { size: content.length, pull: (at, length) => Promise.resolve(content.subarray(at, at + length)) }
}

/** Reads a file or a pipe in order, with look-ahead. What it returns stays valid, and is short only at the end. */
export class ByteReader {
  position = 0
  private ahead: Uint8Array = NOTHING

  constructor(private source: ByteSource) {}

  /** The length in bytes. Undefined for a pipe, which cannot go back. */
  get size(): number | undefined {
    return this.source.size
  }

  /** Another reader at the start of the same bytes, which it leaves open. A pipe must be made seekable first. */
  fork(): ByteReader {
    const { source } = this
    return new ByteReader({ size: source.size, pull: (position, length) => source.pull(position, length) })
  }

  async peek(length: number): Promise<Uint8Array> {
    const isShort = this.ahead.length < Math.min(length, (this.size ?? Infinity) - this.position)
    if (isShort) {
      // Reading a file's last few bytes again costs less than copying the new ones after them.
      this.ahead = this.size === undefined
        ? await this.gather(length)
        : await this.readAt(this.position, length + CHUNK_BYTES)
    }
    return this.ahead.subarray(0, length)
  }

  async read(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length)
    this.ahead = this.ahead.subarray(bytes.length)
    this.position += bytes.length
    return bytes
  }

  /** Bytes from anywhere in a file, without moving on. Several may be under way at once. */
  readAt(position: number, length: number): Promise<Uint8Array> {
    const heldBytes = Math.min(length, (this.size ?? 0) - position)
    return heldBytes > 0 ? this.source.pull(position, heldBytes) : Promise.resolve(NOTHING)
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

  /** For a format whose index may follow its audio: has what is left of a pipe stored, and reads that. */
  async makeSeekable(): Promise<void> {
    if (!this.source.spool) return
    const copy = await this.source.spool(this.rest())
    await this.close()
    this.source = copy
    this.position = 0
  }

  /** What is already ahead in a pipe, and as much more as makes `length`. */
  private async gather(length: number): Promise<Uint8Array> {
    const parts = this.ahead.length > 0 ? [this.ahead] : []
    for (let held = this.ahead.length; held < length; ) {
      const part = await this.source.pull(this.position + held, CHUNK_BYTES)
      if (part.length === 0) break
      parts.push(part)
      held += part.length
    }
    return parts.length === 1 ? parts[0] : joinBytes(parts)
  }

  private async *rest(): AsyncGenerator<Uint8Array> {
    for (let bytes; (bytes = await this.read(CHUNK_BYTES)).length > 0; ) yield bytes
  }

  async close(): Promise<void> {
    await this.source.close?.()
  }
}
