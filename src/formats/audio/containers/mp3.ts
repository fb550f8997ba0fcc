import type { ByteReader } from '../byte-reader.js'
import { textOf, uint24At, viewOf } from '../bytes.js'
import { createMp3Decoder } from '../codecs/mp3.js'
import { blocksWithin, decodePackets } from '../packets.js'
import { type AudioLayout, type AudioStream, CUT_SHORT, type Warn, damaged } from '../stream.js'
import { type FrameHeader, syncFrames } from './sync-frames.js'

const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160]
const MPEG_1_RATES_HZ = [44100, 48000, 32000]
/** By the version field: MPEG 2.5, none, MPEG 2, MPEG 1. */
const RATE_DIVISORS = [4, NaN, 2, 1]
/** The delay of the synthesis filter bank, which every decoder has. */
const DECODER_DELAY_FRAMES = 529
/** LAME's delay, assumed for a file that does not state its own. */
const USUAL_ENCODER_DELAY_FRAMES = 576
export const USUAL_DELAY_FRAMES = USUAL_ENCODER_DELAY_FRAMES + DECODER_DELAY_FRAMES

type Mp3Header = FrameHeader & AudioLayout & { packetFrames: number }

export function parseMp3Header(bytes: Uint8Array, at: number): Mp3Header | undefined {
  // Eleven ones, two bits of version, and 01 for layer III.
  if (at + 4 > bytes.length || (viewOf(bytes).getUint16(at) & 0xffe6) !== 0xffe2) return undefined
  const divisor = RATE_DIVISORS[(bytes[at + 1] >> 3) & 3]
  const sampleRateHz = MPEG_1_RATES_HZ[(bytes[at + 2] >> 2) & 3] / divisor
  const kilobits = (divisor === 1 ? MPEG_1_KILOBITS : MPEG_2_KILOBITS)[bytes[at + 2] >> 4]
  if (!(kilobits > 0 && sampleRateHz > 0)) return undefined
  const packetFrames = divisor === 1 ? 1152 : 576
  const length = Math.floor((125 * kilobits * packetFrames) / sampleRateHz) + ((bytes[at + 2] >> 1) & 1)
  return { length, kind: sampleRateHz, sampleRateHz, channelCount: bytes[at + 3] >> 6 === 3 ? 1 : 2, packetFrames }
}

interface Summary {
  packetCount?: number
  delayFrames?: number
  paddingFrames?: number
}

/** An encoder may put its summary in a first frame that holds no sound: the Xing tag, with LAME's extension. */
function parseSummary(frame: Uint8Array, { channelCount, packetFrames }: Mp3Header): Summary | undefined {
  if (textOf(frame, 36, 40) === 'VBRI') return {}
  const sideInfoBytes = (packetFrames === 1152 ? [17, 32] : [9, 17])[channelCount - 1]
  const tag = frame.subarray(4 + sideInfoBytes)
  if (tag.length < 12 || !['Xing', 'Info'].includes(textOf(tag, 0, 4))) return undefined
  const packetCount = (tag[7] & 1 && viewOf(tag).getUint32(8)) || undefined
  const extensionAt = [4, 4, 100, 4].reduce((at, fieldBytes, flag) => at + fieldBytes * ((tag[7] >> flag) & 1), 8)
  if (tag.length < extensionAt + 24 || tag[extensionAt] === 0) return { packetCount }
  const gaps = uint24At(tag, extensionAt + 21)
  return { packetCount, delayFrames: gaps >> 12, paddingFrames: gaps & 0xfff }
}

export async function readMp3(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  const header = parseMp3Header(await reader.peek(4), 0)
  if (!header) throw damaged('its first MP3 frame is malformed')
  const { sampleRateHz, channelCount, packetFrames, kind } = header
  const summary = parseSummary(await reader.peek(header.length), header)
  if (summary) await reader.read(header.length)
  const { packetCount = Infinity, delayFrames = USUAL_ENCODER_DELAY_FRAMES, paddingFrames = 0 } = summary ?? {}
  const endFrame = packetCount * packetFrames - Math.max(0, paddingFrames - DECODER_DELAY_FRAMES)
  const span = { startFrame: delayFrames + DECODER_DELAY_FRAMES, endFrame }

  async function* packets(): AsyncGenerator<Uint8Array> {
    let count = 0
    for await (const frame of syncFrames(reader, parseMp3Header, kind, warn)) {
      // Files that were simply joined carry the summary of the first alone.
      if (++count > packetCount) span.endFrame = Infinity
      yield frame
    }
    if (count < packetCount && packetCount < Infinity) warn(CUT_SHORT)
  }
  const decoder = await createMp3Decoder(header, packetFrames)
  return { sampleRateHz, channelCount, blocks: blocksWithin(span, decodePackets(packets(), decoder, warn)) }
}
