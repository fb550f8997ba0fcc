// The framing of Ogg, after RFC 3533.
import type { ByteReader } from '../byte-reader.js'
import { bytesOf, indexOfText, joinBytes, textOf, viewOf } from '../bytes.js'
import { checksum } from '../crc.js'
import { ensure } from '../packets.js'
import { PARTLY_DAMAGED, type Warn } from '../stream.js'

const crc32 = checksum(32, 0x04c11db7)
const HEADER_BYTES = 27
const CHECKSUM_AT = 22
/** A packet is cut into segments of this length; a shorter one ends it. A page holds as many segments at most. */
const FULL_SEGMENT = 255
const LONGEST_PAGE_BYTES = HEADER_BYTES + FULL_SEGMENT * (1 + FULL_SEGMENT)
const [CONTINUED, FIRST, LAST] = [1, 2, 4]
/** Only tags with cover art make packets this long, and their content is not needed. */
const LONGEST_PACKET_BYTES = 1 << 20

export interface OggPage {
  /** The packets that end on this page. */
  packets: Uint8Array[]
  /** How many frames the stream has given by the end of those packets. */
  granule: number
  last: boolean
  /** Whether pages of this stream were lost just before it. */
  afterGap: boolean
}

function checksumOf(page: Uint8Array): number {
  return crc32(new Uint8Array(page).fill(0, CHECKSUM_AT, CHECKSUM_AT + 4))
}

/** The next page that is whole and passes its checksum. */
async function nextPage(reader: ByteReader): Promise<Uint8Array | undefined> {
  for (let bytes; (bytes = await reader.peek(LONGEST_PAGE_BYTES)).length >= HEADER_BYTES; ) {
    if (textOf(bytes, 0, 4) === 'OggS') {
      const segments = bytes.subarray(HEADER_BYTES, HEADER_BYTES + bytes[26])
      const length = segments.reduce((sum, segment) => sum + segment, HEADER_BYTES + bytes[26])
      const stated = viewOf(bytes).getUint32(CHECKSUM_AT, true)
      if (length <= bytes.length && checksumOf(bytes.subarray(0, length)) === stated) return reader.read(length)
    }
    const next = indexOfText(bytes, 'OggS', 1)
    await reader.read(next < 0 ? bytes.length - 3 : next)
  }
  return undefined
}

/** The pages of the first stream whose first packet is `wanted`. */
export async function* oggPages(
  reader: ByteReader, wanted: (packet: Uint8Array) => boolean, warn: Warn,
): AsyncGenerator<OggPage> {
  let serial: number | undefined, unfinished: Uint8Array | undefined
  let sequence = 0
  for (let page; (page = await nextPage(reader)); ) {
    const flags = page[5]
    const bodyAt = HEADER_BYTES + page[26]
    if (serial === undefined && !(flags & FIRST)) return
    if (serial === undefined && wanted(page.subarray(bodyAt))) serial = viewOf(page).getUint32(14, true)
    if (viewOf(page).getUint32(14, true) !== serial) continue
    const afterGap = !(flags & FIRST) && viewOf(page).getUint32(18, true) !== sequence + 1
    sequence = viewOf(page).getUint32(18, true)
    if (afterGap) warn(PARTLY_DAMAGED)

    const pieces: Uint8Array[] = []
    let start = bodyAt, end = bodyAt
    for (const segment of page.subarray(HEADER_BYTES, bodyAt)) {
      end += segment
      if (segment === FULL_SEGMENT) continue
      pieces.push(page.subarray(start, end))
      start = end
    }
    pieces.push(page.subarray(start, end))
    // The end of a packet whose start was lost is of no use.
    if (flags & CONTINUED) {
      if (afterGap || !unfinished) pieces.shift()
      else pieces[0] = joinBytes([unfinished, pieces[0]]).subarray(0, LONGEST_PACKET_BYTES)
    }
    unfinished = pieces.pop()
    yield { packets: pieces, granule: Number(viewOf(page).getBigInt64(6, true)), last: Boolean(flags & LAST), afterGap }
    if (flags & LAST) return
  }
}

/** An Ogg stream with a page for each packet, and no positions. */
export function wrapInOgg(packets: readonly Uint8Array[]): Uint8Array {
  return joinBytes(packets.map((packet, sequence) => {
    const segmentCount = Math.floor(packet.length / FULL_SEGMENT) + 1
    const page = new Uint8Array(HEADER_BYTES + segmentCount + packet.length)
    const view = viewOf(page)
    page.set(bytesOf('OggS'))
    page[5] = sequence === 0 ? FIRST : 0
    view.setBigInt64(6, -1n, true)
    view.setUint32(18, sequence, true)
    ensure(segmentCount <= FULL_SEGMENT)
    page[26] = segmentCount
    page.fill(FULL_SEGMENT, HEADER_BYTES, HEADER_BYTES + segmentCount)
    page[HEADER_BYTES + segmentCount - 1] = packet.length % FULL_SEGMENT
    page.set(packet, HEADER_BYTES + segmentCount)
    view.setUint32(CHECKSUM_AT, checksumOf(page), true)
    return page
  }))
}
