// Files and standard input, as bytes for the decoders.
import { open, readFile, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ByteReader, type ByteSource } from '../../formats/audio/byte-reader.js'
import { mp3Binary } from '../../formats/audio/codecs/mp3-binary.js'
import { STANDARD_STREAM, fileError } from '../files/file-error.js'
import { removeTemporary, temporaryBeside } from '../files/temporary.js'

mp3Binary.load = () => readFile(new URL(import.meta.resolve('minimp3-wasm/dist/decoder.opt.wasm')))

/** Decoders run fastest when they only ever see one class of array, and a Buffer is another. */
const plain = (bytes: Buffer): Uint8Array => new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)

async function spool(chunks: AsyncIterable<Uint8Array>): Promise<ByteSource> {
  const path = temporaryBeside(join(tmpdir(), 'scatsynth-input'))
  try {
    await writeFile(path, chunks, { flag: 'wx', mode: 0o600 })
    const copy = await fileSource(path)
    return { ...copy, close: () => copy.close().finally(() => removeTemporary(path)) }
  } catch (error) {
    removeTemporary(path)
    throw fileError('write', `a temporary copy of the input in ${tmpdir()}`, error)
  }
}

function standardInput(): ByteSource {
  const chunks = process.stdin[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>
  return {
    pull: async () => plain((await chunks.next()).value ?? Buffer.alloc(0)),
    spool,
    close: async () => void (await chunks.return?.()),
  }
}

async function fileSource(path: string | Buffer): Promise<ByteSource & { close(): Promise<void> }> {
  const handle = await open(path)
  const stats = await handle.stat()
  return {
    ...(stats.isFile() ? { size: stats.size } : { spool }),
    async pull(position, length) {
      const buffer = Buffer.allocUnsafeSlow(length)
      const { bytesRead } = await handle.read(buffer, 0, length, stats.isFile() ? position : null)
      return plain(buffer).subarray(0, bytesRead)
    },
    close: () => handle.close(),
  }
}

/** What messages call an input. */
export function inputName(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path
}

/**
 * Opens a file, or standard input for `-`. A failure, now or in reading, is a UserError that names it.
 * @param path As bytes, for a name that is not UTF-8.
 */
export async function openInput(path: string | Buffer): Promise<ByteReader> {
  const fail = (error: unknown): never => {
    throw fileError('read', inputName(String(path)), error)
  }
  const source = path === STANDARD_STREAM ? standardInput() : await fileSource(path).catch(fail)
  return new ByteReader({ ...source, pull: (position, length) => source.pull(position, length).catch(fail) })
}
