// The boxes of an MP4 file (ISO/IEC 14496-12), and the tables in them that say where each packet lies.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import { damaged } from '../stream.js'
import { type PacketPlace, readIndex } from './indexed.js'

/** The bodies of the boxes of one type directly inside `parent`. */
export function boxesIn(parent: Uint8Array, type: string): Uint8Array[] {
  const found: Uint8Array[] = []
  for (let at = 0, length; at + 8 <= parent.length && (length = viewOf(parent).getUint32(at)) >= 8; at += length) {
    if (textOf(parent, at + 4, at + 8) === type) found.push(parent.subarray(at + 8, at + length))
  }
  return found
}

/** @param path As in 'mdia/minf/stbl'. */
export function findBox(parent: Uint8Array, path: string): Uint8Array | undefined {
  return path.split('/').reduce<Uint8Array | undefined>((box, type) => box && boxesIn(box, type)[0], parent)
}

export function needBox(parent: Uint8Array, path: string): Uint8Array {
  const box = findBox(parent, path)
  if (!box) throw damaged('its index is incomplete')
  return box
}

/** Reads each top-level box of one type in turn. The reader may be moved in between. */
export async function* topBoxes(reader: ByteReader, type: string): AsyncGenerator<{ position: number; body: Uint8Array }> {
  for (let position = 0, length; ; position += length) {
    await reader.seek(position)
    const header = await reader.read(8)
    if (header.length < 8) return
    // 1 announces a 64-bit length, and 0 means to the end of the file.
    length = viewOf(header).getUint32(0)
    if (length === 1) length = Number(viewOf(await reader.read(8)).getBigUint64(0))
    if (length < reader.position - position) return
    if (textOf(header, 4) === type) {
      yield { position, body: await readIndex(reader, position + length - reader.position) }
    }
  }
}

/** From a track's sample table: packets lie end to end in chunks, and runs of chunks hold equally many. */
export function* tablePlaces(table: Uint8Array): Generator<PacketPlace> {
  const [sizes, runs, longOffsets] = [needBox(table, 'stsz'), needBox(table, 'stsc'), findBox(table, 'co64')]
  const offsets = longOffsets ?? needBox(table, 'stco')
  const [commonBytes, packetCount] = [viewOf(sizes).getUint32(4), viewOf(sizes).getUint32(8)]
  for (let chunk = 0, run = 0, packet = 0; chunk < viewOf(offsets).getUint32(4); chunk++) {
    while (run + 1 < viewOf(runs).getUint32(4) && viewOf(runs).getUint32(8 + 12 * (run + 1)) <= chunk + 1) run++
    let position = longOffsets ? Number(viewOf(offsets).getBigUint64(8 + 8 * chunk)) : viewOf(offsets).getUint32(8 + 4 * chunk)
    for (const end = Math.min(packetCount, packet + viewOf(runs).getUint32(12 + 12 * run)); packet < end; packet++) {
      const bytes = commonBytes || viewOf(sizes).getUint32(12 + 4 * packet)
      yield { position, bytes }
      position += bytes
    }
  }
}

/** A box whose flags say which of its fields are there. Each call takes the next field, if its flag is set. */
function optionalFields(box: Uint8Array, at: number): (flag: number, bytes?: 4 | 8) => number | undefined {
  const flags = viewOf(box).getUint32(0)
  return (flag, bytes = 4) => {
    if (!(flags & flag)) return undefined
    at += bytes
    return bytes === 8 ? Number(viewOf(box).getBigUint64(at - 8)) : viewOf(box).getUint32(at - 4)
  }
}

/** From one fragment, as browsers and streaming recorders write them. */
export function* fragmentPlaces(fragment: Uint8Array, fragmentAt: number, trackId: number): Generator<PacketPlace> {
  for (const part of boxesIn(fragment, 'traf')) {
    const header = needBox(part, 'tfhd')
    if (viewOf(header).getUint32(4) !== trackId) continue
    const headerField = optionalFields(header, 8)
    const base = headerField(0x01, 8) ?? fragmentAt
    const [, , usualBytes = 0] = [0x02, 0x08, 0x10].map((flag) => headerField(flag))
    let position = base
    for (const run of boxesIn(part, 'trun')) {
      const field = optionalFields(run, 8)
      const [offset] = [0x01, 0x04].map((flag) => field(flag))
      if (offset !== undefined) position = base + offset
      for (let left = viewOf(run).getUint32(4); left > 0; left--) {
        const [, bytes = usualBytes] = [0x100, 0x200, 0x400, 0x800].map((flag) => field(flag))
        yield { position, bytes }
        position += bytes
      }
    }
  }
}
