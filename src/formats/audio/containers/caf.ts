// Apple's Core Audio Format.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import { type PcmData, type PcmFormat, pcmStream } from '../codecs/pcm.js'
import { type AudioStream, MOST_CHUNKS, type Warn, damaged, unsupported } from '../stream.js'
import { type PacketPlace, indexedStream, openAac, openAlac, readIndex } from './indexed.js'

const [FLOAT_FLAG, LITTLE_ENDIAN_FLAG] = [1, 2]
const PACKET_TABLE_HEADER_BYTES = 24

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

/** The table lists the packets' lengths, seven bits to a byte. */
function* places(table: Uint8Array, position: number): Generator<PacketPlace> {
  let bytes = 0, packetsLeft = Number(viewOf(table).getBigInt64(0))
  for (const byte of table.subarray(PACKET_TABLE_HEADER_BYTES)) {
    bytes = 128 * bytes + (byte & 127)
    if (byte >= 128) continue
    if (packetsLeft-- <= 0) return
    yield { position, bytes }
    position += bytes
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
    if (['desc', 'kuki', 'pakt'].includes(id)) bodies.set(id, await readIndex(reader, length))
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
  const decoder = await (codec === 'alac' ? openAlac(cookie) : openAac(cookie))
  const startFrame = viewOf(table).getUint32(16)
  const span = { startFrame, endFrame: startFrame + (Number(viewOf(table).getBigInt64(8)) || Infinity) }
  return indexedStream(reader, decoder, places(table, data.position), span, warn)
}
