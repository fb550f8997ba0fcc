// Apple Lossless, which a phone's voice memo uses at its best quality.
import { indexOfText, viewOf } from '../bytes.js'
import { BitReader } from '../bit-reader.js'
import { type PacketDecoder, ensure, scaleFinite } from '../packets.js'
import { checkLayout, damaged } from '../stream.js'

const [SINGLE, PAIR, LOW_FREQUENCY] = [0, 1, 3]
const LONGEST_PACKET_FRAMES = 65536
/** This many ones announce a value written out in full. */
const ESCAPE_ONES = 9
/** The running mean of the residual has this many bits of fraction. */
const MEAN_SHIFT = 9
/** In place of a predictor's order: each sample is just added to the last. */
const RUNNING_SUM = 31

interface Predictor {
  twoPass: boolean
  shift: number
  /** Scales how fast the mean adapts, in quarters. */
  rateFactor: number
  coefficients: Int16Array
}

const wrapped = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits)

/** A Golomb code whose divisor is `2 ** k - 1`. */
function readGolomb(bits: BitReader, k: number, fullBits: number): number {
  const ones = Math.clz32(~(bits.peek(ESCAPE_ONES) << (32 - ESCAPE_ONES)))
  bits.skip(Math.min(ESCAPE_ONES, ones + 1))
  if (ones === ESCAPE_ONES) return bits.read(fullBits)
  const remainder = Math.max(0, bits.peek(k) - 1)
  bits.skip(remainder > 0 ? k : k - 1)
  return ones * ((1 << k) - 1) + remainder
}

function readPredictor(bits: BitReader): Predictor {
  const [mode, shift, rateFactor, length] = bits.readFields(4, 4, 3, 5)
  return {
    twoPass: mode !== 0, shift, rateFactor, coefficients: Int16Array.from({ length }, () => bits.readSigned(16)),
  }
}

function accumulate(samples: Int32Array, lastIndex: number, sampleBits: number): void {
  for (let n = 1; n <= lastIndex && n < samples.length; n++) {
    samples[n] = wrapped(samples[n] + samples[n - 1], sampleBits)
  }
}

/** Turns the residual into samples, nudging the coefficients after each one as the encoder did. */
function predict(samples: Int32Array, { twoPass, shift, coefficients }: Predictor, sampleBits: number): void {
  const order = coefficients.length
  if (twoPass) accumulate(samples, Infinity, sampleBits)
  accumulate(samples, order === RUNNING_SUM ? Infinity : order, sampleBits)
  if (order === 0 || order === RUNNING_SUM) return
  for (let n = order + 1; n < samples.length; n++) {
    const base = samples[n - order - 1]
    let sum = (1 << shift) >> 1
    for (let lag = 0; lag < order; lag++) sum = (sum + Math.imul(coefficients[lag], samples[n - 1 - lag] - base)) | 0
    let error = samples[n]
    samples[n] = wrapped(error + base + (sum >> shift), sampleBits)
    const sign = error < 0 ? -1 : 1
    for (let lag = order - 1; lag >= 0 && (sign < 0 ? error < 0 : error > 0); lag--) {
      const gap = base - samples[n - 1 - lag]
      const nudge = gap === 0 ? 0 : gap < 0 ? -sign : sign
      coefficients[lag] -= nudge
      error -= (Math.imul(gap, nudge) >> shift) * (order - lag)
    }
  }
}

class AlacDecoder implements PacketDecoder {
  readonly sampleRateHz: number
  readonly channelCount: number
  readonly packetFrames: number
  private readonly sampleBits: number
  private readonly meanRate: number
  private readonly firstMean: number
  private readonly largestK: number

  /** @param configuration The 24 bytes of an ALACSpecificConfig. */
  constructor(configuration: Uint8Array) {
    this.sampleRateHz = viewOf(configuration).getUint32(20)
    this.packetFrames = viewOf(configuration).getUint32(0)
    ;[this.sampleBits, this.meanRate, this.firstMean, this.largestK, this.channelCount] = configuration.subarray(5)
    checkLayout(this)
    const sound = [16, 20, 24, 32].includes(this.sampleBits) && this.packetFrames <= LONGEST_PACKET_FRAMES
    if (!sound) throw damaged('its Apple Lossless header makes no sense')
  }

  decode(packet: Uint8Array): Float32Array[] {
    const bits = new BitReader(packet)
    const channels: Int32Array[] = []
    while (channels.length < this.channelCount) channels.push(...this.readElement(bits))
    ensure(channels.length === this.channelCount && channels.every(({ length }) => length === channels[0].length))
    const scale = 2 ** (1 - this.sampleBits)
    return channels.map((samples) => scaleFinite(new Float32Array(samples), scale))
  }

  private readElement(bits: BitReader): Int32Array[] {
    const [element, , unused, partial, lowBytes, plain] = bits.readFields(3, 4, 12, 1, 2, 1)
    const length = partial ? bits.read(32) : this.packetFrames
    ensure([SINGLE, PAIR, LOW_FREQUENCY].includes(element) && unused === 0 && length <= this.packetFrames)
    const channels = Array.from({ length: element === PAIR ? 2 : 1 }, () => new Int32Array(length))
    if (plain) {
      for (let n = 0; n < length; n++) for (const samples of channels) samples[n] = bits.readSigned(this.sampleBits)
      return channels
    }

    const lowBits = 8 * lowBytes
    const codedBits = this.sampleBits - lowBits + channels.length - 1
    ensure(codedBits > 0 && codedBits <= 32 && this.largestK > 0)
    const [mixShift, mixWeight] = [bits.read(8), bits.readSigned(8)]
    const predictors = channels.map(() => readPredictor(bits))
    // The low bytes of long samples are noise, and are stored as they are, ahead of the rest.
    const lows = Int32Array.from({ length: lowBits > 0 ? length * channels.length : 0 }, () => bits.read(lowBits))
    channels.forEach((samples, index) => {
      this.readResidual(bits, samples, (this.meanRate * predictors[index].rateFactor) >> 2, codedBits)
      predict(samples, predictors[index], codedBits)
    })
    const [left, right] = channels
    for (let n = 0; right && mixWeight !== 0 && n < length; n++) {
      const difference = right[n]
      right[n] = left[n] - (Math.imul(difference, mixWeight) >> mixShift)
      left[n] = right[n] + difference
    }
    lows.forEach((low, index) => {
      const [samples, n] = [channels[index % channels.length], Math.floor(index / channels.length)]
      samples[n] = (samples[n] << lowBits) | low
    })
    return channels
  }

  /** The code follows the running mean of the values, and when that is small a run of zeros is counted. */
  private readResidual(bits: BitReader, samples: Int32Array, meanRate: number, codedBits: number): void {
    for (let n = 0, mean = this.firstMean, afterRun = 0; n < samples.length; ) {
      const k = Math.min(this.largestK, 31 - Math.clz32((mean >>> MEAN_SHIFT) + 3))
      const folded = readGolomb(bits, k, codedBits) + afterRun
      samples[n++] = (folded >>> 1) ^ -(folded & 1)
      mean = folded > 0xffff ? 0xffff : mean + meanRate * folded - ((meanRate * mean) >>> MEAN_SHIFT)
      afterRun = 0
      if (mean >= 128 || n === samples.length) continue
      const zeros = readGolomb(bits, Math.min(this.largestK, Math.clz32(mean) - 24 + ((mean + 16) >> 6)), 16)
      n += zeros
      afterRun = Number(zeros < 0xffff)
      mean = 0
    }
  }
}

/** @param cookie The configuration, alone or inside its atoms. */
export function openAlac(cookie: Uint8Array): AlacDecoder {
  let configurationAt = 0
  // The innermost atom holds a version, and then the configuration.
  for (let at = -1; (at = indexOfText(cookie, 'alac', at + 1)) >= 0; ) configurationAt = at + 8
  return new AlacDecoder(cookie.subarray(configurationAt))
}
