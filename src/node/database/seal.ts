// LMDB trusts its file: a truncated or overwritten one kills the process with a signal. So every database carries a
// seal, which is checked with ordinary reads before LMDB sees the file.
import { closeSync, constants, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { UserError } from '../../errors.js'
import { fileError } from '../files/file-error.js'

export const FORMAT_VERSION = 1

/** In the part of LMDB's first page that LMDB leaves unused, so that its own tools still read the file. */
const SEAL_OFFSET = 1024
const MAGIC = 'scatsynth-lmdb\n\0'
const [VERSION_AT, CHECKSUM_AT, LENGTH_AT, SEAL_BYTES] = [16, 20, 24, 32]
const CHUNK_BYTES = 1 << 18

/** Marks a finished LMDB file as ours, and flushes it to the disk. */
export function seal(path: string): void {
  withFile(path, constants.O_RDWR, (file) => {
    const bytes = Buffer.alloc(SEAL_BYTES)
    bytes.write(MAGIC, 'latin1')
    bytes.writeUInt32LE(FORMAT_VERSION, VERSION_AT)
    bytes.writeUInt32LE(checksum(file), CHECKSUM_AT)
    bytes.writeBigUInt64LE(BigInt(fstatSync(file).size), LENGTH_AT)
    writeSync(file, bytes, 0, SEAL_BYTES, SEAL_OFFSET)
    fsyncSync(file)
  })
}

/** Whether the file is a database of ours, whole or not. */
export function isDatabase(path: string | Buffer): boolean {
  try {
    return withFile(path, constants.O_RDONLY, readSeal) !== undefined
  } catch {
    return false
  }
}

/** Throws unless the file is a whole database that this version can read. */
export function checkSeal(path: string): void {
  let fault: string | undefined
  try {
    fault = withFile(path, constants.O_RDONLY, findFault)
  } catch (error) {
    throw fileError('read', path, error)
  }
  if (fault) throw new UserError(`${path} ${fault}`)
}

function findFault(file: number): string | undefined {
  const bytes = readSeal(file)
  if (!bytes) return 'is not a scatsynth database. Make one with "scatsynth db build SOURCE -o DB".'
  const version = bytes.readUInt32LE(VERSION_AT)
  if (version > FORMAT_VERSION) return `has a newer format (version ${version}). Update scatsynth, or build it again.`
  const [found, wanted] = [fstatSync(file).size, Number(bytes.readBigUInt64LE(LENGTH_AT))]
  if (found < wanted) return `is truncated (${found} of ${wanted} bytes). Copy or build it again.`
  const whole = found === wanted && version > 0 && checksum(file) === bytes.readUInt32LE(CHECKSUM_AT)
  return whole ? undefined : 'is damaged (its checksum is wrong). Copy or build it again.'
}

function readSeal(file: number): Buffer | undefined {
  if (!fstatSync(file).isFile()) return undefined
  const bytes = Buffer.alloc(SEAL_BYTES)
  const count = readSync(file, bytes, 0, SEAL_BYTES, SEAL_OFFSET)
  return count === SEAL_BYTES && bytes.toString('latin1', 0, MAGIC.length) === MAGIC ? bytes : undefined
}

/** The CRC-32 of the file, with the seal read as zeros. */
function checksum(file: number): number {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES)
  let sum = 0
  for (let at = 0; ;) {
    const count = readSync(file, chunk, 0, CHUNK_BYTES, at)
    if (count === 0) return sum
    if (at === 0) chunk.fill(0, SEAL_OFFSET, SEAL_OFFSET + SEAL_BYTES)
    sum = crc32(chunk.subarray(0, count), sum)
    at += count
  }
}

function withFile<Result>(path: string | Buffer, flags: number, use: (file: number) => Result): Result {
  // Opening a pipe would otherwise wait for a writer.
  const file = openSync(path, flags | constants.O_NONBLOCK)
  try {
    return use(file)
  } finally {
    closeSync(file)
  }
}
