// What mediabunny does not tell of a WebM or Matroska file (RFC 9559): whether it is whole, and alone.
import type { ByteReader } from '../byte-reader.js'
import { indexOfText, viewOf } from '../bytes.js'
import { type AudioStream, CUT_SHORT, JOINED, type Warn } from '../stream.js'
import { readMovie } from './movie.js'

const SIGNATURE = '\x1aE\xdf\xa3'
/** The element that comes first in a header, within a few bytes of the signature. */
const VERSION_ID = 'B\x86\x81'
const SIGNATURE_AND_VERSION_BYTES = 16
const SEARCH_BYTES = 1 << 20

/** Where the element at `at` ends, for one with a four-byte id. Undefined if it was written as a live stream. */
function endOfElement(bytes: Uint8Array, at: number): number | undefined {
  const view = viewOf(bytes), first = view.getUint8(at + 4)
  // The length's leading zeros count its further bytes. All ones means unknown.
  const width = Math.clz32(first) - 23
  let length = first & (0xff >> width), isUnknown = length === 0xff >> width
  for (let index = 1; index < width; index++) {
    const byte = view.getUint8(at + 4 + index)
    length = 256 * length + byte
    isUnknown &&= byte === 0xff
  }
  return isUnknown ? undefined : at + 4 + width + length
}

async function hasHeaderAfter(reader: ByteReader, position: number): Promise<boolean> {
  for (; position < (reader.size ?? 0); position += SEARCH_BYTES) {
    const bytes = await reader.readAt(position, SEARCH_BYTES + SIGNATURE_AND_VERSION_BYTES)
    for (let at = -1; (at = indexOfText(bytes, SIGNATURE, at + 1)) >= 0; ) {
      if (indexOfText(bytes.subarray(at, at + SIGNATURE_AND_VERSION_BYTES), VERSION_ID) >= 0) return true
    }
  }
  return false
}

export async function readMatroska(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.makeSeekable()
  const start = await reader.peek(1024)
  const segmentAt = endOfElement(start, 0) ?? 0
  const segmentEnd = endOfElement(start, segmentAt)
  if ((segmentEnd ?? 0) > (reader.size ?? Infinity)) warn(CUT_SHORT)
  if (await hasHeaderAfter(reader, segmentEnd ?? segmentAt)) warn(JOINED)
  return readMovie(reader, warn)
}
