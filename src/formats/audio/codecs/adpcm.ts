// The two kinds of 4-bit ADPCM that dictaphones put in WAV files: IMA's and Microsoft's. Each block stands alone.
import type { ByteReader } from '../byte-reader.js'
import { viewOf } from '../bytes.js'
import { type PacketDecoder, blocksWithin, decodePackets, ensure } from '../packets.js'
import { type AudioLayout, type AudioStream, CUT_SHORT, type Warn, checkLayout, damaged } from '../stream.js'
import type { PcmData } from './pcm.js'

const FULL_SCALE = 2 ** 15
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
]
/** How far the index into the steps moves, by the size of a code. */
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8]
/** What the step is multiplied by, in 256ths, by the size of a code. */
const MICROSOFT_GROWTHS = [230, 230, 230, 230, 307, 409, 512, 614, 768]
/** A block's header chooses one: the weights of the last two samples, in 256ths. */
const MICROSOFT_PREDICTORS = [[256, 0], [512, -256], [0, 0], [192, 64], [240, 0], [460, -208], [392, -232]]
const MICROSOFT_LEAST_STEP = 16

export interface AdpcmFormat extends AudioLayout {
  adpcm: keyof typeof KINDS
  blockBytes: number
}

const clipped = (value: number): number => Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, value))

/** A channel's header is a sample and a step. Then the channels take turns, eight samples at a time, low half first. */
function decodeIma(block: DataView, channel: number, channelCount: number, out: Float32Array): void {
  let sample = block.getInt16(4 * channel, true), index = block.getUint8(4 * channel + 2)
  ensure(index < IMA_STEPS.length)
  out[0] = sample / FULL_SCALE
  for (let n = 0; n < out.length - 1; n++) {
    const code = block.getUint8(4 * (channelCount * (1 + (n >> 3)) + channel) + ((n & 7) >> 1)) >> (4 * (n & 1))
    const step = IMA_STEPS[index]
    const change = (step >> 3) + (code & 4 && step) + (code & 2 && step >> 1) + (code & 1 && step >> 2)
    sample = clipped(code & 8 ? sample - change : sample + change)
    index = Math.max(0, Math.min(IMA_STEPS.length - 1, index + IMA_MOVES[code & 7]))
    out[n + 1] = sample / FULL_SCALE
  }
}

/** The header is the predictors, the steps and two samples, the later first. Then come frames, high half first. */
function decodeMicrosoft(block: DataView, channel: number, channelCount: number, out: Float32Array): void {
  const predictor = MICROSOFT_PREDICTORS[block.getUint8(channel)]
  ensure(predictor)
  let [step, last, earlier] = [1, 3, 5].map((field) => block.getInt16(field * channelCount + 2 * channel, true))
  out.set([earlier / FULL_SCALE, last / FULL_SCALE])
  for (let n = 2, half = 14 * channelCount + channel; n < out.length; n++, half += channelCount) {
    const code = (block.getUint8(half >> 1) << (half & 1 ? 28 : 24)) >> 28
    const sample = clipped(((last * predictor[0] + earlier * predictor[1]) >> 8) + code * step)
    step = Math.max(MICROSOFT_LEAST_STEP, (MICROSOFT_GROWTHS[Math.abs(code)] * step) >> 8)
    earlier = last
    last = sample
    out[n] = sample / FULL_SCALE
  }
}

/** `framesIn` takes the bytes that a block has for each channel. */
const KINDS = {
  ima: { decode: decodeIma, framesIn: (bytes: number) => 1 + 8 * (Math.floor(bytes / 4) - 1) },
  microsoft: { decode: decodeMicrosoft, framesIn: (bytes: number) => 2 + Math.floor(2 * (bytes - 7)) },
}

/** @param statedFrames The length in the header, which leaves out the last block's padding. */
export function adpcmStream(
  reader: ByteReader, format: AdpcmFormat, data: PcmData, statedFrames: number, warn: Warn,
): AudioStream {
  checkLayout(format)
  const { sampleRateHz, channelCount, blockBytes } = format
  const { decode, framesIn } = KINDS[format.adpcm]
  const packetFrames = framesIn(blockBytes / channelCount)
  if (packetFrames < 2) throw damaged('its ADPCM blocks are impossibly short')
  const decoder: PacketDecoder = {
    sampleRateHz, channelCount, packetFrames,
    decode: (block) => Array.from({ length: channelCount }, (_, channel) => {
      const samples = new Float32Array(framesIn(block.length / channelCount))
      decode(viewOf(block), channel, channelCount, samples)
      return samples
    }),
  }

  async function* packets(): AsyncGenerator<Uint8Array> {
    await reader.seek(data.position)
    for (let left = data.bytes ?? Infinity; left > 0; left -= blockBytes) {
      const block = await reader.read(Math.min(left, blockBytes))
      if (framesIn(block.length / channelCount) >= 2) yield block
      if (block.length < Math.min(left, blockBytes)) return data.bytes === undefined ? undefined : warn(CUT_SHORT)
    }
  }
  // Some recorders leave the length stale, so it is believed only if it falls within the last block.
  const endsInLastBlock = Math.ceil(statedFrames / packetFrames) === Math.ceil((data.bytes ?? NaN) / blockBytes)
  const span = { startFrame: 0, endFrame: endsInLastBlock ? statedFrames : Infinity }
  return { sampleRateHz, channelCount, blocks: blocksWithin(span, decodePackets(packets(), decoder, warn)) }
}
