// The boxes of an MP4 file (ISO/IEC 14496-12), and the tables in them that say where each packet lies.
import type { ByteReader } from '../byte-reader.js'
import { damaged } from '../stream.js'
import { type PacketPlace, readIndex } from './indexed.js'

/** The bodies of the boxes of one type directly inside `parent`. */
export function boxesIn(parent: Buffer, type: string): Buffer[] {
  const found: Buffer[] = []
  for (let at = 0, length; at + 8 <= parent.length && (length = parent.readUInt32BE(at)) >= 8; at += length) {
    if (parent.toString('latin1', at + 4, at + 8) === type) found.push(parent.subarray(at + 8, at + length))
  }
  return found
}

/** @param path As in 'mdia/minf/stbl'. */
export function findBox(parent: Buffer, path: string): Buffer | undefined {
  return path.split('/').reduce<Buffer | undefined>((box, type) => box && boxesIn(box, type)[0], parent)
}

export function needBox(parent: Buffer, path: string): Buffer {
  const box = findBox(parent, path)
  if (!box) throw damaged('its index is incomplete')
  return box
}

/** Reads each top-level box of one type in turn. The reader may be moved in between. */
export async function* topBoxes(reader: ByteReader, type: string): AsyncGenerator<{ position: number; body: Buffer }> {
  for (let position = 0, length; ; position += length) {
    await reader.seek(position)
    const header = await reader.read(8)
    if (header.length < 8) return
    // 1 announces a 64-bit length, and 0 means to the end of the file.
    length = header.readUInt32BE(0)
    if (length === 1) length = Number((await reader.read(8)).readBigUInt64BE(0))
    if (length < reader.position - position) return
    if (header.toString('latin1', 4) === type) {
      yield { position, body: await readIndex(reader, position + length - reader.position) }
    }
  }
}

/** From a track's sample table: packets lie end to end in chunks, and runs of chunks hold equally many. */
export function* tablePlaces(table: Buffer): Generator<PacketPlace> {
  const [sizes, runs, longOffsets] = [needBox(table, 'stsz'), needBox(table, 'stsc'), findBox(table, 'co64')]
  const offsets = longOffsets ?? needBox(table, 'stco')
  const [commonBytes, packetCount] = [sizes.readUInt32BE(4), sizes.readUInt32BE(8)]
  for (let chunk = 0, run = 0, packet = 0; chunk < offsets.readUInt32BE(4); chunk++) {
    while (run + 1 < runs.readUInt32BE(4) && runs.readUInt32BE(8 + 12 * (run + 1)) <= chunk + 1) run++
    let position = longOffsets ? Number(offsets.readBigUInt64BE(8 + 8 * chunk)) : offsets.readUInt32BE(8 + 4 * chunk)
    for (const end = Math.min(packetCount, packet + runs.readUInt32BE(12 + 12 * run)); packet < end; packet++) {
      const bytes = commonBytes || sizes.readUInt32BE(12 + 4 * packet)
      yield { position, bytes }
      position += bytes
    }
  }
}

/** A box whose flags say which of its fields are there. Each call takes the next field, if its flag is set. */
function optionalFields(box: Buffer, at: number): (flag: number, bytes?: 4 | 8) => number | undefined {
  const flags = box.readUInt32BE(0)
  return (flag, bytes = 4) => {
    if (!(flags & flag)) return undefined
    at += bytes
    return bytes === 8 ? Number(box.readBigUInt64BE(at - 8)) : box.readUInt32BE(at - 4)
  }
}

/** From one fragment, as browsers and streaming recorders write them. */
export function* fragmentPlaces(fragment: Buffer, fragmentAt: number, trackId: number): Generator<PacketPlace> {
  for (const part of boxesIn(fragment, 'traf')) {
    const header = needBox(part, 'tfhd')
    if (header.readUInt32BE(4) !== trackId) continue
    const headerField = optionalFields(header, 8)
    const base = headerField(0x01, 8) ?? fragmentAt
    const [, , usualBytes = 0] = [0x02, 0x08, 0x10].map((flag) => headerField(flag))
    let position = base
    for (const run of boxesIn(part, 'trun')) {
      const field = optionalFields(run, 8)
      const [offset] = [0x01, 0x04].map((flag) => field(flag))
      if (offset !== undefined) position = base + offset
      for (let left = run.readUInt32BE(4); left > 0; left--) {
        const [, bytes = usualBytes] = [0x100, 0x200, 0x400, 0x800].map((flag) => field(flag))
        yield { position, bytes }
        position += bytes
      }
    }
  }
}
