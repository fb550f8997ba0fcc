// WAV in its RIFF, big-endian RIFX and 64-bit RF64 and BW64 forms.
import type { ByteReader } from '../byte-reader.js'
import { textOf, viewOf } from '../bytes.js'
import type { AdpcmFormat } from '../codecs/adpcm.js'
import { type PcmData, type PcmFormat, pcmStream } from '../codecs/pcm.js'
import { type AudioStream, JOINED, type SampleLoop, MOST_CHUNKS, type Warn, damaged, unsupported } from '../stream.js'

const ENCODINGS: Record<number, PcmFormat['encoding'] | undefined> = {
  1: 'signed', 3: 'float', 6: 'a-law', 7: 'mu-law',
}
const ADPCM_KINDS: Record<number, AdpcmFormat['adpcm'] | undefined> = { 2: 'microsoft', 17: 'ima' }
const EXTENSIBLE_TAG = 0xfffe
/** A program that writes to a pipe puts a length near 2 or 4 GiB in the header, in place of the one it cannot know. */
const PLACEHOLDER_LENGTHS = [2 ** 31, 2 ** 32]
const PLACEHOLDER_SLACK = 2 ** 17
/** Enough for the fields that are read of any chunk. */
const CHUNK_HEAD_BYTES = 64

const startsChunk = (bytes: Uint8Array): boolean => /^[A-Za-z0-9_ ]{4}/.test(textOf(bytes, 0, 4))

/** Whether a file's first bytes are those of a WAV that was finished, and so is sure to end. */
export function isFinishedWav(start: Uint8Array): boolean {
  const length = /^RIFF....WAVE/s.test(textOf(start, 0, 12)) ? viewOf(start).getUint32(4, true) : 0
  return length > CHUNK_HEAD_BYTES && !PLACEHOLDER_LENGTHS.some((near) => Math.abs(length - near) <= PLACEHOLDER_SLACK)
}

function parseFormat(body: DataView, littleEndian: boolean): PcmFormat | AdpcmFormat {
  const extensible = body.getUint16(0, littleEndian) === EXTENSIBLE_TAG
  const tag = body.getUint16(extensible ? 24 : 0, littleEndian)
  const [channelCount, blockBytes, sampleBits] = [2, 12, 14].map((at) => body.getUint16(at, littleEndian))
  const sampleRateHz = body.getUint32(4, littleEndian)
  const [encoding, adpcm] = [ENCODINGS[tag], ADPCM_KINDS[tag]]
  if (adpcm && sampleBits === 4 && littleEndian) return { sampleRateHz, channelCount, adpcm, blockBytes }
  if (!encoding) throw unsupported(`compressed WAV audio (format ${tag})`)
  const packedBytes = Math.ceil(sampleBits / 8)
  // 24-bit samples sometimes lie in four bytes, which only the size of a frame tells.
  const padded = packedBytes === 3 && blockBytes === 4 * channelCount
  return {
    sampleRateHz,
    channelCount,
    encoding: encoding === 'signed' && packedBytes === 1 ? 'unsigned' : encoding,
    sampleBytes: padded ? 4 : packedBytes,
    littleEndian,
  }
}

/** The first loop of a `smpl` chunk, whose end is the last frame played. */
function parseLoop(body: DataView, littleEndian: boolean): SampleLoop | undefined {
  if (body.byteLength < 52 || body.getUint32(28, littleEndian) === 0) return undefined
  return { startFrame: body.getUint32(44, littleEndian), endFrame: body.getUint32(48, littleEndian) + 1 }
}

/** Whether a chunk that fits in the file starts here. Samples seldom look like one. */
async function atChunk(reader: ByteReader, littleEndian: boolean): Promise<boolean> {
  const header = await reader.peek(8)
  if (header.length < 8 || !startsChunk(header)) return false
  return reader.position + 8 + viewOf(header).getUint32(4, littleEndian) <= (reader.size ?? 2 ** 24)
}

/**
 * Whether the samples go on past the length in the header. A recorder that crashed leaves 0 there, or the length at
 * its last update.
 */
async function isUnfinished(
  reader: ByteReader, length: number, riffEnd: number, littleEndian: boolean,
): Promise<boolean> {
  if (length === 0) return !(await atChunk(reader, littleEndian))
  const end = reader.position + length + (length % 2)
  if (reader.size === undefined || riffEnd > end || reader.size < end + CHUNK_HEAD_BYTES) return false
  await reader.seek(end)
  const tagged = /^(ID3|TAG|APETAGEX)/.test(textOf(await reader.peek(8)))
  return !tagged && !(await atChunk(reader, littleEndian))
}

export async function readWav(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  const riff = await reader.read(12)
  const littleEndian = textOf(riff, 0, 4) !== 'RIFX'
  const riffEnd = 8 + viewOf(riff).getUint32(4, littleEndian)
  let format: PcmFormat | AdpcmFormat | undefined, data: PcmData | undefined, loop: SampleLoop | undefined
  let longLength: number | undefined, statedFrames = NaN

  for (let count = 0; count < MOST_CHUNKS; count++) {
    const header = await reader.read(8)
    if (header.length < 8) break
    const id = textOf(header, 0, 4)
    const position = reader.position
    let length = viewOf(header).getUint32(4, littleEndian)
    const body = viewOf(await reader.peek(Math.min(length, CHUNK_HEAD_BYTES)))
    if (id === 'fmt ') format ??= parseFormat(body, littleEndian)
    if (id === 'ds64') longLength = Number(body.getBigUint64(8, true))
    if (id === 'fact' && body.byteLength >= 4) statedFrames = body.getUint32(0, littleEndian)
    if (id === 'RIFF' && data) warn(JOINED)
    if (id === 'smpl') loop = parseLoop(body, littleEndian)
    if (id === 'data' && !data) {
      if (length === 2 ** 32 - 1) length = longLength ?? length
      const placeholder = PLACEHOLDER_LENGTHS.some((near) => length <= near && length >= near - PLACEHOLDER_SLACK)
      const openEnded = placeholder || (await isUnfinished(reader, length, riffEnd, littleEndian))
      data = { position, bytes: openEnded ? undefined : length }
      if (openEnded || reader.size === undefined) break
    }
    await reader.seek(position + length)
    // Chunks are padded to an even length, but some writers forget.
    if (length % 2 === 1 && !startsChunk(await reader.peek(4))) await reader.read(1)
  }
  if (!format) throw damaged('its WAV header does not describe the audio')
  data ??= { position: reader.position, bytes: 0 }
  const stream = 'adpcm' in format
    ? (await import('../codecs/adpcm.js')).adpcmStream(reader, format, data, statedFrames, warn)
    : pcmStream(reader, format, data, warn)
  return { ...stream, loop }
}
