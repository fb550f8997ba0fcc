// What MP4 and CAF share: AAC or Apple Lossless packets, found through an index.
import type { ByteReader } from '../byte-reader.js'
import { indexOfText, viewOf } from '../bytes.js'
import { type PacketDecoder, type Span, blocksWithin, decodePackets } from '../packets.js'
import { type AudioStream, CUT_SHORT, type Warn, damaged, unsupported } from '../stream.js'

/** A day of AAC has an index of 16 MiB. */
const LARGEST_INDEX_BYTES = 64 * 2 ** 20
const LONGEST_PACKET_BYTES = 4 * 2 ** 20
const [STREAM_TAG, DECODER_TAG, SPECIFIC_TAG] = [3, 4, 5]
/** MPEG-4 audio, and the low complexity profile of MPEG-2 AAC. */
const AAC_OBJECT_TYPES = [0x40, 0x67]

export interface PacketPlace {
  position: number
  bytes: number
}

export async function readIndex(reader: ByteReader, bytes: number): Promise<Uint8Array> {
  if (bytes > LARGEST_INDEX_BYTES) throw damaged('its index is impossibly large')
  return reader.read(bytes)
}

/**
 * The body of the MPEG-4 descriptor that starts these bytes. Its length takes seven bits from each of up to four bytes.
 */
function descriptor(bytes: Uint8Array, tag: number): Uint8Array {
  if (bytes[0] !== tag) throw damaged('its AAC header is malformed')
  let at = 1
  while (viewOf(bytes).getUint8(at++) >= 128);
  return bytes.subarray(at)
}

/** @param description An elementary stream descriptor. */
export async function openAac(description: Uint8Array): Promise<PacketDecoder> {
  const stream = descriptor(description, STREAM_TAG)
  // After an id come flags for three optional fields: another stream's id, a counted address, and a clock's id.
  const flags = viewOf(stream).getUint8(2)
  let at = flags & 0x80 ? 5 : 3
  if (flags & 0x40) at += 1 + viewOf(stream).getUint8(at)
  const decoder = descriptor(stream.subarray(flags & 0x20 ? at + 2 : at), DECODER_TAG)
  if (!AAC_OBJECT_TYPES.includes(decoder[0])) throw unsupported('MPEG audio other than AAC')
  return new (await import('../codecs/aac/decoder.js')).AacDecoder(descriptor(decoder.subarray(13), SPECIFIC_TAG))
}

/** @param cookie The configuration, alone or inside its atoms. */
export async function openAlac(cookie: Uint8Array): Promise<PacketDecoder> {
  let atomAt = -1
  for (let at; (at = indexOfText(cookie, 'alac', atomAt + 1)) >= 0; ) atomAt = at
  return new (await import('../codecs/alac.js')).AlacDecoder(cookie.subarray(atomAt < 0 ? 0 : atomAt + 8))
}

export function indexedStream(
  reader: ByteReader,
  decoder: PacketDecoder,
  places: AsyncIterable<PacketPlace> | Iterable<PacketPlace>,
  span: Span,
  warn: Warn,
): AudioStream {
  async function* packets(): AsyncGenerator<Uint8Array> {
    // Packets do not overlap, so an index that lists more than the file holds is wrong.
    let bytesLeft = reader.size ?? Infinity
    for await (const { position, bytes } of places) {
      bytesLeft -= Math.max(1, bytes)
      if (bytesLeft < 0 || bytes > LONGEST_PACKET_BYTES) return warn(CUT_SHORT)
      await reader.seek(position)
      const packet = await reader.read(bytes)
      if (packet.length < bytes) return warn(CUT_SHORT)
      yield packet
    }
  }
  const { sampleRateHz, channelCount } = decoder
  const frameCount = span.endFrame < Infinity ? Math.max(0, span.endFrame - span.startFrame) : undefined
  return { sampleRateHz, channelCount, frameCount, blocks: blocksWithin(span, decodePackets(packets(), decoder, warn)) }
}
