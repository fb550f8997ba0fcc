// Uncompressed samples, as WAV, AIFF, CAF and movies hold them.
import type { ByteReader } from '../byte-reader.js'
import { viewOf } from '../bytes.js'
import { unpackInt16 } from '../pcm-vectors.js'
import {
  type AudioLayout, type AudioStream, CUT_SHORT, type Warn, checkLayout, finiteSample, unsupported,
} from '../stream.js'

/** About a third of a second: few enough awaits to be fast, and soon enough for a pipe. */
const PIPE_BLOCK_FRAMES = 16384
/** Nobody waits on a file's first block, and longer ones leave less for the collector to do. */
const FILE_BLOCK_FRAMES = 65536

export interface PcmFormat extends AudioLayout {
  encoding: 'signed' | 'unsigned' | 'float' | 'mu-law' | 'a-law'
  sampleBytes: number
  littleEndian: boolean
}

/** Fills `out` with every `stride`th byte's sample from `at`. Each has its own loop, so that V8 keeps it simple. */
type Unpack = (view: DataView, at: number, stride: number, out: Float32Array, little: boolean) => void

function byTable(valueOf: (byte: number) => number): Unpack {
  const table = Float32Array.from({ length: 256 }, (_, byte) => valueOf(byte))
  return (view, at, stride, out) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = table[view.getUint8(at)]
  }
}

/** Takes a wide integer's top 32 bits, which reach 186 dB below full scale. */
function byTopWord(sampleBytes: number): Unpack {
  return (view, at, stride, out, little) => {
    if (little) at += sampleBytes - 4
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt32(at, little) * 2 ** -31
  }
}

/** ITU-T G.711: a sign, a three-bit exponent and a four-bit mantissa, stored inverted. */
function muLaw(byte: number): number {
  const code = ~byte
  const size = ((8 * (code & 15) + 132) << ((code >> 4) & 7)) - 132
  return (code & 128 ? -size : size) / 2 ** 15
}

/** The same, with every other bit inverted and a linear first segment. */
function aLaw(byte: number): number {
  const code = byte ^ 0x55
  const exponent = (code >> 4) & 7
  const size = exponent === 0 ? 16 * (code & 15) + 8 : (16 * (code & 15) + 264) << (exponent - 1)
  return (code & 128 ? size : -size) / 2 ** 15
}

const UNPACKERS: Record<string, Unpack | undefined> = {
  'unsigned 8': byTable((byte) => (byte - 128) / 128),
  'signed 8': byTable((byte) => ((byte << 24) >> 24) / 128),
  'mu-law 8': byTable(muLaw),
  'a-law 8': byTable(aLaw),
  'signed 16': (view, at, stride, out, little) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = view.getInt16(at, little) * 2 ** -15
  },
  'signed 24': (view, at, stride, out, little) => {
    const [high, low] = little ? [1, 0] : [0, 2]
    for (let n = 0; n < out.length; n++, at += stride) {
      out[n] = ((view.getInt16(at + high, little) << 8) | view.getUint8(at + low)) * 2 ** -23
    }
  },
  'signed 32': byTopWord(4),
  'signed 40': byTopWord(5),
  'signed 48': byTopWord(6),
  'signed 56': byTopWord(7),
  'signed 64': byTopWord(8),
  'float 32': (view, at, stride, out, little) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = finiteSample(view.getFloat32(at, little))
  },
  'float 64': (view, at, stride, out, little) => {
    for (let n = 0; n < out.length; n++, at += stride) out[n] = finiteSample(view.getFloat64(at, little))
  },
}

/** Where a file's samples lie. `bytes` is absent when they run to the end of the file. */
export interface PcmData {
  position: number
  bytes?: number
}

/** A function that turns the whole frames among some bytes into a new array for each channel. */
export function pcmUnpacker(format: PcmFormat): (bytes: Uint8Array) => Float32Array[] {
  checkLayout(format)
  const { channelCount, sampleBytes, littleEndian, encoding } = format
  const unpack = UNPACKERS[`${encoding} ${8 * sampleBytes}`]
  if (!unpack) throw unsupported(`${8 * sampleBytes}-bit ${encoding} samples`)
  const frameBytes = channelCount * sampleBytes
  const isCommon = encoding === 'signed' && littleEndian && sampleBytes === 2 && channelCount <= 2
  return (bytes) => Array.from({ length: channelCount }, (_, index) => {
    const samples = new Float32Array(Math.floor(bytes.length / frameBytes))
    if (isCommon) unpackInt16(bytes, channelCount, index, samples)
    else unpack(viewOf(bytes), index * sampleBytes, frameBytes, samples, littleEndian)
    return samples
  })
}

export function pcmStream(reader: ByteReader, format: PcmFormat, data: PcmData, warn: Warn): AudioStream {
  const unpack = pcmUnpacker(format)
  const { sampleRateHz, channelCount, sampleBytes } = format
  const frameBytes = channelCount * sampleBytes
  const claimedFrames = Math.floor((data.bytes ?? Infinity) / frameBytes)
  const heldFrames = reader.size === undefined
    ? undefined
    : Math.floor(Math.max(0, reader.size - data.position) / frameBytes)
  const blockFrames = reader.size === undefined ? PIPE_BLOCK_FRAMES : FILE_BLOCK_FRAMES

  async function* blocks(): AsyncGenerator<Float32Array[]> {
    await reader.seek(data.position)
    for (let left = claimedFrames; left > 0; ) {
      const bytes = await reader.read(Math.min(left, blockFrames) * frameBytes)
      const frames = Math.floor(bytes.length / frameBytes)
      if (frames === 0) return data.bytes === undefined ? undefined : warn(CUT_SHORT)
      left -= frames
      yield unpack(bytes)
    }
  }
  const frameCount = heldFrames === undefined ? undefined : Math.min(claimedFrames, heldFrames)
  return { sampleRateHz, channelCount, frameCount, blocks: blocks() }
}
