// The recordings of a source as they lie on the disk, before any is decoded.
import { createReadStream, readdirSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { sep } from 'node:path'
import { crc32 } from 'node:zlib'
import type { LeftOut, LoopedSound, Region } from '../../builder/sources/recording.js'
import { decodeText } from '../../formats/text.js'

export interface ListedRecording {
  /** Its path from the source folder, with `/`; or a sample's name in a bank. */
  file: string
  /** The file that holds it. A path is bytes, since names from old archives need not be UTF-8. */
  path: Buffer
  /** Absent when nothing maps it, and it may hold any number of notes. */
  regions?: Region[]
  /** For a bank's sample. */
  decode?: () => LoopedSound
}

export interface Listing {
  recordings: ListedRecording[]
  leftOut: LeftOut[]
  warnings?: string[]
}

export function entriesOf(folder: Buffer): { name: string; path: Buffer }[] {
  return readdirSync(folder, 'buffer').map((name) => ({
    name: decodeText(name),
    path: Buffer.concat([folder, Buffer.from(sep), name]),
  }))
}

/** Changes whenever a file is written or replaced. It is empty if there is none. */
export async function stampOf(path: string | Buffer): Promise<string> {
  const stats = await stat(path).catch(() => undefined)
  return stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : ''
}

const checksums = new Map<string, number>()

/** Changes with a recording's content or its map, and not when it is copied or moved. */
export async function fingerprintOf({ path, regions }: ListedRecording): Promise<string> {
  const identity = `${path.toString('latin1')} ${await stampOf(path)}`
  if (!checksums.has(identity)) {
    let sum = 0
    try {
      for await (const chunk of createReadStream(path)) sum = crc32(chunk as Buffer, sum)
    } catch {
      // The survey says why it cannot be read.
    }
    checksums.set(identity, sum)
  }
  return crc32(JSON.stringify(regions ?? []), checksums.get(identity)).toString(16)
}
