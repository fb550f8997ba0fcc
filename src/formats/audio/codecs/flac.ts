// FLAC frames, after RFC 9639.
import { BitReader } from '../bit-reader.js'
import { checksum } from '../crc.js'
import { type PacketDecoder, ensure } from '../packets.js'
import { checkLayout } from '../stream.js'

const crc8 = checksum(8, 0x07)
const crc16 = checksum(16, 0x8005)
const LONGEST_BLOCK = 65536
const BITS_BY_CODE = [0, 8, 12, 0, 16, 20, 24, 32]
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]]
const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10]

function readResidual(bits: BitReader, samples: Float64Array, order: number): void {
  const method = bits.read(2)
  const partitionLength = samples.length / 2 ** bits.read(4)
  ensure(method < 2 && Number.isInteger(partitionLength) && partitionLength >= order)
  const parameterBits = 4 + method
  for (let n = order, end = partitionLength; end <= samples.length; end += partitionLength) {
    const riceBits = bits.read(parameterBits)
    if (riceBits === 2 ** parameterBits - 1) {
      for (const plainBits = bits.read(5); n < end; n++) samples[n] = bits.readSigned(plainBits)
    }
    for (; n < end; n++) {
      const folded = (bits.readZeros() << riceBits) | bits.read(riceBits)
      samples[n] = (folded >>> 1) ^ -(folded & 1)
    }
  }
}

/** Adds the linear prediction to the residual. It works in doubles, which hold the 53 bits that a sum can need. */
function addPrediction(samples: Float64Array, coefficients: Float64Array, scale: number): void {
  for (let n = coefficients.length; n < samples.length; n++) {
    let sum = 0
    for (let lag = 0; lag < coefficients.length; lag++) sum += coefficients[lag] * samples[n - 1 - lag]
    samples[n] += Math.floor(sum * scale)
  }
}

function readSubframe(bits: BitReader, samples: Float64Array, fullBits: number): void {
  const type = bits.read(7)
  const wastedBits = bits.readFlag() ? 1 + bits.readZeros() : 0
  const sampleBits = fullBits - wastedBits
  const linear = type >= 32
  ensure(sampleBits > 0 && (type <= 1 || (type >= 8 && type <= 12) || (linear && type < 64)))
  if (type === 0) samples.fill(bits.readSigned(sampleBits))
  const plainCount = type <= 1 ? type * samples.length : linear ? type - 31 : type - 8
  for (let n = 0; n < plainCount; n++) samples[n] = bits.readSigned(sampleBits)
  if (type > 1) {
    const [precision, shift] = linear ? [bits.read(4) + 1, bits.read(5)] : [0, 0]
    const coefficients = linear
      ? Array.from({ length: plainCount }, () => bits.readSigned(precision))
      : FIXED_PREDICTORS[plainCount]
    readResidual(bits, samples, plainCount)
    addPrediction(samples, Float64Array.from(coefficients), 2 ** -shift)
  }
  if (wastedBits > 0) for (let n = 0; n < samples.length; n++) samples[n] *= 2 ** wastedBits
}

function restoreStereo(first: Float64Array, second: Float64Array, assignment: number): void {
  for (let n = 0; n < first.length; n++) {
    if (assignment === MID_SIDE) first[n] += Math.ceil(second[n] / 2)
    if (assignment === SIDE_RIGHT) first[n] += second[n]
    else second[n] = first[n] - second[n]
  }
}

function toFloats(samples: Float64Array, fullScale: number): Float32Array {
  const floats = new Float32Array(samples.length)
  for (let n = 0; n < samples.length; n++) {
    ensure(Math.abs(samples[n]) <= fullScale)
    floats[n] = samples[n] / fullScale
  }
  return floats
}

/** A frame's number is coded as UTF-8 codes a character, with up to 36 bits. */
function readFrameNumber(bits: BitReader): number {
  const first = bits.read(8)
  const leadingOnes = Math.clz32(~first << 24)
  let number = first & (0x7f >> leadingOnes)
  for (let index = 1; index < Math.min(8, leadingOnes); index++) number = 64 * number + (bits.read(8) & 63)
  return number
}

function readBlockLength(bits: BitReader, code: number): number {
  if (code === 6 || code === 7) return 1 + bits.read(8 * (code - 5))
  ensure(code > 0)
  return code === 1 ? 192 : (code < 6 ? 144 : 1) << code
}

export class FlacDecoder implements PacketDecoder {
  readonly sampleRateHz: number
  readonly channelCount: number
  readonly packetFrames: number
  /** The stream's length, if the encoder knew it. */
  readonly frameCount?: number
  /** No coded frame is longer than this. */
  readonly longestPacketBytes: number
  /** Of the frame decoded last: its length, and where its first sample belongs. */
  lastPacketBytes = 0
  lastStartFrame = 0
  private readonly sampleBits: number
  private readonly buffers: Float64Array[]

  constructor(streamInfo: Uint8Array) {
    const bits = new BitReader(streamInfo)
    const [, longestBlock, , longestBytes] = bits.readFields(16, 16, 24, 24)
    const [rateHz, channels, sampleBits, length] = bits.readFields(20, 3, 5, 36)
    this.sampleRateHz = rateHz
    this.channelCount = channels + 1
    this.sampleBits = sampleBits + 1
    this.packetFrames = longestBlock || LONGEST_BLOCK
    this.frameCount = length || undefined
    // Where the header does not say, twice the size of the plain samples is ample.
    const plainBytes = Math.ceil((this.packetFrames * this.channelCount * this.sampleBits) / 8)
    this.longestPacketBytes = Math.max(longestBytes, 1024 + 2 * plainBytes)
    checkLayout(this)
    this.buffers = Array.from({ length: this.channelCount }, () => new Float64Array(LONGEST_BLOCK))
  }

  /** `packet` may run on past the frame. */
  decode(packet: Uint8Array): Float32Array[] {
    const bits = new BitReader(packet)
    const [sync, variable, lengthCode, rateCode, assignment, bitsCode] = bits.readFields(15, 1, 4, 4, 4, 3, 1)
    const channelCount = assignment < LEFT_SIDE ? assignment + 1 : 2
    ensure(sync === 0x7ffc && assignment <= MID_SIDE && channelCount === this.channelCount)
    const startFrame = readFrameNumber(bits) * (variable ? 1 : this.packetFrames)
    const length = readBlockLength(bits, lengthCode)
    if (rateCode >= 12) bits.skip(rateCode === 12 ? 8 : 16)
    ensure(crc8(packet.subarray(0, bits.position / 8)) === bits.read(8))

    const sampleBits = BITS_BY_CODE[bitsCode] || this.sampleBits
    const sideChannel = assignment < LEFT_SIDE ? -1 : assignment === SIDE_RIGHT ? 0 : 1
    const channels = this.buffers.map((buffer) => buffer.subarray(0, length))
    channels.forEach((samples, index) => readSubframe(bits, samples, sampleBits + Number(index === sideChannel)))
    bits.alignToByte()
    ensure(crc16(packet.subarray(0, bits.position / 8)) === bits.read(16))
    if (sideChannel >= 0) restoreStereo(channels[0], channels[1], assignment)
    this.lastPacketBytes = bits.position / 8
    this.lastStartFrame = startFrame
    return channels.map((samples) => toFloats(samples, 2 ** (sampleBits - 1)))
  }
}
