// Raw AAC, as some phones' recorders save it.
import type { ByteReader } from '../byte-reader.js'
import { uint24At, viewOf } from '../bytes.js'
import { blocksWithin, decodePackets } from '../packets.js'
import type { AudioStream, Warn } from '../stream.js'
import { type FrameHeader, syncFrames } from './sync-frames.js'

const HEADER_BYTES = 7

/** `kind` is the profile, the rate and the channels. */
export function parseAdtsHeader(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (at + HEADER_BYTES > bytes.length || (viewOf(bytes).getUint16(at) & 0xfff6) !== 0xfff0) return undefined
  const length = (uint24At(bytes, at + 3) >> 5) & 0x1fff
  return length > HEADER_BYTES ? { length, kind: viewOf(bytes).getUint16(at + 2) & 0xfdc0 } : undefined
}

export async function readAdts(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  const { AacDecoder } = await import('../codecs/aac/decoder.js')
  const kind = parseAdtsHeader(await reader.peek(HEADER_BYTES), 0)?.kind ?? 0
  const [profile, rateIndex, channelIndex] = [(kind >> 14) + 1, (kind >> 10) & 15, (kind >> 6) & 7]
  const configuration = (profile << 11) | (rateIndex << 7) | (channelIndex << 3)
  const decoder = new AacDecoder(Uint8Array.of(configuration >> 8, configuration & 255))

  async function* packets(): AsyncGenerator<Uint8Array> {
    for await (const frame of syncFrames(reader, parseAdtsHeader, kind, warn)) {
      const checksumBytes = frame[1] & 1 ? 0 : 2
      yield frame.subarray(HEADER_BYTES + checksumBytes)
    }
  }
  // The format cannot state the encoder's delay, but that is never less than one packet.
  const span = { startFrame: decoder.packetFrames, endFrame: Infinity }
  const { sampleRateHz, channelCount } = decoder
  return { sampleRateHz, channelCount, blocks: blocksWithin(span, decodePackets(packets(), decoder, warn)) }
}
