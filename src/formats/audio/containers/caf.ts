// Apple's Core Audio Format.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import { type PcmData, type PcmFormat, pcmStream } from '../codecs/pcm.js'
import { type PacketDecoder, blocksWithin, decodePackets } from '../packets.js'
import { type AudioStream, CUT_SHORT, MOST_CHUNKS, type Warn, damaged, unsupported } from '../stream.js'

const [FLOAT_FLAG, LITTLE_ENDIAN_FLAG] = [1, 2]
const PACKET_TABLE_HEADER_BYTES = 24
/** A day of AAC has a table of 8 MiB. */
const LARGEST_TABLE_BYTES = 64 * 2 ** 20
const LONGEST_PACKET_BYTES = 4 * 2 ** 20
const [STREAM_TAG, DECODER_TAG, SPECIFIC_TAG] = [3, 4, 5]
/** MPEG-4 audio, and the low complexity profile of MPEG-2 AAC. */
const AAC_OBJECT_TYPES = [0x40, 0x67]

function pcmFormat(description: Uint8Array, encoding: PcmFormat['encoding']): PcmFormat {
  const channelCount = viewOf(description).getUint32(24)
  return {
    sampleRateHz: Math.round(viewOf(description).getFloat64(0)),
    channelCount,
    encoding,
    sampleBytes: viewOf(description).getUint32(16) / channelCount,
    littleEndian: Boolean(viewOf(description).getUint32(12) & LITTLE_ENDIAN_FLAG),
  }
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
async function openAac(description: Uint8Array): Promise<PacketDecoder> {
  const stream = descriptor(description, STREAM_TAG)
  // After an id come flags for three optional fields: another stream's id, a counted address, and a clock's id.
  const flags = viewOf(stream).getUint8(2)
  let at = flags & 0x80 ? 5 : 3
  if (flags & 0x40) at += 1 + viewOf(stream).getUint8(at)
  const decoder = descriptor(stream.subarray(flags & 0x20 ? at + 2 : at), DECODER_TAG)
  if (!AAC_OBJECT_TYPES.includes(decoder[0])) throw unsupported('MPEG audio other than AAC')
  return new (await import('../codecs/aac/decoder.js')).AacDecoder(descriptor(decoder.subarray(13), SPECIFIC_TAG))
}

/** The packets lie end to end, and the table lists their lengths, seven bits to a byte. */
async function* packets(reader: ByteReader, table: Uint8Array, warn: Warn): AsyncGenerator<Uint8Array> {
  let bytes = 0, packetsLeft = Number(viewOf(table).getBigInt64(0))
  for (const byte of table.subarray(PACKET_TABLE_HEADER_BYTES)) {
    bytes = 128 * bytes + (byte & 127)
    if (byte >= 128) continue
    if (packetsLeft-- <= 0) return
    const packet = await reader.read(Math.min(bytes, LONGEST_PACKET_BYTES))
    if (packet.length < bytes) return warn(CUT_SHORT)
    yield packet
    bytes = 0
  }
}

export async function readCaf(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.makeSeekable()
  await reader.read(8)
  const bodies = new Map<string, Uint8Array>()
  let data: PcmData = { position: 0, bytes: 0 }
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const header = await reader.read(12)
    if (header.length < 12) break
    const [id, length, position] = [textOf(header, 0, 4), Number(viewOf(header).getBigInt64(4)), reader.position]
    // The audio follows a count of edits. Its length is -1 while it is still being recorded.
    if (id === 'data') data = { position: position + 4, bytes: length > 4 ? length - 4 : undefined }
    if (length < 0 || data.bytes === undefined) break
    if (['desc', 'kuki', 'pakt'].includes(id)) bodies.set(id, await reader.read(Math.min(length, LARGEST_TABLE_BYTES)))
    await reader.seek(position + length)
  }
  const [description, cookie, table] = ['desc', 'kuki', 'pakt'].map((id) => bodies.get(id))
  if (!description) throw damaged('its CAF header does not describe the audio')
  const codec = textOf(description, 8, 12)
  const linear = viewOf(description).getUint32(12) & FLOAT_FLAG ? 'float' : 'signed'
  const encoding = ({ lpcm: linear, ulaw: 'mu-law', alaw: 'a-law' } as const)[codec]
  if (encoding) return pcmStream(reader, pcmFormat(description, encoding), data, warn)

  if (codec !== 'aac ' && codec !== 'alac') throw unsupported(`compressed CAF audio (${codec})`)
  if (!cookie || !table) throw damaged('its index is missing, as when a recording is not finished')
  const decoder = codec === 'alac' ? (await import('../codecs/alac.js')).openAlac(cookie) : await openAac(cookie)
  const startFrame = viewOf(table).getUint32(16)
  const frameCount = Math.max(0, Number(viewOf(table).getBigInt64(8))) || undefined
  const span = { startFrame, endFrame: startFrame + (frameCount ?? Infinity) }
  await reader.seek(data.position)
  const blocks = blocksWithin(span, decodePackets(packets(reader, table, warn), decoder, warn))
  return { sampleRateHz: decoder.sampleRateHz, channelCount: decoder.channelCount, frameCount, blocks }
}
