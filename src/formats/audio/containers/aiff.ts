// AIFF, and AIFF-C where it is not compressed.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import { type PcmData, type PcmFormat, pcmStream } from '../codecs/pcm.js'
import { type AudioStream, JOINED, type SampleLoop, MOST_CHUNKS, type Warn, damaged, unsupported } from '../stream.js'

/** Room for thousands of markers. */
const CHUNK_HEAD_BYTES = 1 << 16

/** On a pipe, sox claims the most whole frames that fit in this many bytes. The slack is for the largest frame. */
const [PLACEHOLDER_BYTES, PLACEHOLDER_SLACK_BYTES] = [0x7f000000, 512]

const ENCODINGS: Record<string, Partial<PcmFormat> | undefined> = {
  none: {},
  twos: {},
  in24: { sampleBytes: 3 },
  in32: { sampleBytes: 4 },
  sowt: { littleEndian: true },
  'raw ': { encoding: 'unsigned' },
  fl32: { encoding: 'float', sampleBytes: 4 },
  fl64: { encoding: 'float', sampleBytes: 8 },
  ulaw: { encoding: 'mu-law', sampleBytes: 1 },
  alaw: { encoding: 'a-law', sampleBytes: 1 },
}

function parseCommon(body: Uint8Array, compressible: boolean): PcmFormat {
  const name = compressible ? textOf(body, 18, 22).toLowerCase() : 'none'
  if (!ENCODINGS[name]) throw unsupported(`compressed AIFF audio (${name})`)
  // The rate is an 80-bit float: a biased exponent, then a mantissa with its leading one written out.
  const sampleRateHz = Math.round(viewOf(body).getUint32(10) * 2 ** (viewOf(body).getUint16(8) - 16383 - 31))
  const sampleBytes = Math.ceil(viewOf(body).getUint16(6) / 8)
  return {
    sampleRateHz, channelCount: viewOf(body).getUint16(0), encoding: 'signed', sampleBytes, littleEndian: false,
    ...ENCODINGS[name],
  }
}

/** The instrument chunk names two markers as the sustain loop's ends. */
function parseLoop(instrument: Uint8Array, markers: Uint8Array): SampleLoop | undefined {
  if (instrument.length < 14 || viewOf(instrument).getUint16(8) === 0) return undefined
  const frames = new Map<number, number>()
  // Each marker is an id, a frame, and a name that is counted and padded to an even length.
  for (let at = 2; at + 7 <= markers.length; at += 8 + (markers[at + 6] & ~1)) {
    frames.set(viewOf(markers).getUint16(at), viewOf(markers).getUint32(at + 2))
  }
  const [startFrame, endFrame] = [10, 12].map((at) => frames.get(viewOf(instrument).getUint16(at)))
  return startFrame === undefined || endFrame === undefined ? undefined : { startFrame, endFrame }
}

export async function readAiff(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.makeSeekable()
  const compressible = textOf(await reader.read(12), 8) === 'AIFC'
  const bodies = new Map<string, Uint8Array>()
  let data: PcmData = { position: 0, bytes: 0 }
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const header = await reader.read(8)
    if (header.length < 8) break
    const [id, length, position] = [textOf(header, 0, 4), viewOf(header).getUint32(4), reader.position]
    if (['COMM', 'INST', 'MARK'].includes(id)) bodies.set(id, await reader.peek(Math.min(length, CHUNK_HEAD_BYTES)))
    if (id === 'FORM') warn(JOINED)
    if (id === 'SSND') {
      const offset = 8 + viewOf(await reader.peek(4)).getUint32(0)
      // A file that was piped or never finished claims no samples, or a placeholder.
      const bytes = length - offset
      const isKnown = bytes > 0 && Math.abs(bytes - PLACEHOLDER_BYTES) > PLACEHOLDER_SLACK_BYTES
      data = { position: position + offset, bytes: isKnown ? bytes : undefined }
      if (data.bytes === undefined) break
    }
    await reader.seek(position + length + (length % 2))
  }
  const [common, instrument, markers] = ['COMM', 'INST', 'MARK'].map((id) => bodies.get(id))
  if (!common) throw damaged('its AIFF header does not describe the audio')
  const stream = pcmStream(reader, parseCommon(common, compressible), data, warn)
  return { ...stream, loop: instrument && markers && parseLoop(instrument, markers) }
}
