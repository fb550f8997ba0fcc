import { bytesOf, joinBytes, viewOf } from './bytes.js'
import { packInt24 } from './pcm-vectors.js'
import { Random } from '../../dsp/random.js'
import type { AudioLayout } from './stream.js'

export const WAV_FORMATS = ['int16', 'int24', 'float32'] as const
export type WavFormat = (typeof WAV_FORMATS)[number]

const SAMPLE_BYTES: Record<WavFormat, number> = { int16: 2, int24: 3, float32: 4 }
/** In a 32-bit length field: see the RF64 lengths, or else read to the end. */
const UNKNOWN_LENGTH = 2 ** 32 - 1
const RF64_LENGTHS_BYTES = 28

function chunk(id: string, length: number, body: Uint8Array = new Uint8Array()): Uint8Array {
  const header = new Uint8Array(8)
  header.set(bytesOf(id))
  viewOf(header).setUint32(4, Math.min(length, UNKNOWN_LENGTH), true)
  return joinBytes([header, body])
}

/** Turns samples into the bytes of one WAV file. */
export class WavEncoder {
  readonly frameBytes: number
  private readonly dither = new Random()

  constructor(private readonly layout: AudioLayout, private readonly format: WavFormat = 'int24') {
    this.frameBytes = layout.channelCount * SAMPLE_BYTES[format]
  }

  /**
   * @param frameCount Infinity while it is unknown, which readers take to mean "to the end".
   * @param growable Keeps room to become RF64 past 4 GiB, so that the header's size never changes.
   */
  header(frameCount: number, growable = false): Uint8Array {
    const dataBytes = frameCount * this.frameBytes
    const description = this.description(frameCount)
    const lengths = new Uint8Array(RF64_LENGTHS_BYTES)
    const bytesBeforeData = 4 + (growable ? 8 + lengths.length : 0) + description.length + 8
    const riffBytes = bytesBeforeData + dataBytes + this.padding(frameCount).length
    const long = growable && Number.isFinite(frameCount) && riffBytes >= UNKNOWN_LENGTH
    if (long) {
      const values = [riffBytes, dataBytes, frameCount]
      values.forEach((value, index) => viewOf(lengths).setBigUint64(8 * index, BigInt(value), true))
    }
    return joinBytes([
      chunk(long ? 'RF64' : 'RIFF', riffBytes, bytesOf('WAVE')),
      ...(growable ? [chunk(long ? 'ds64' : 'JUNK', lengths.length, lengths)] : []),
      description,
      chunk('data', long ? UNKNOWN_LENGTH : dataBytes),
    ])
  }

  /** What follows the last sample: a chunk takes an even number of bytes. */
  padding(frameCount: number): Uint8Array {
    return new Uint8Array((frameCount * this.frameBytes) % 2 || 0)
  }

  /** Interleaves and packs the samples. Integers are clipped at full scale. */
  samples(channels: readonly Float32Array[]): Uint8Array {
    if (channels.length !== this.layout.channelCount || channels.some(({ length }) => length !== channels[0].length)) {
      throw new RangeError(`Expected ${this.layout.channelCount} channels of one length`)
    }
    const bytes = new Uint8Array(channels[0].length * this.frameBytes)
    const view = new DataView(bytes.buffer)
    if (this.format === 'int16') this.packInt16(channels, view)
    else if (this.format === 'int24') packInt24(channels, bytes)
    else channels.forEach((channel, index) => packFloat(channel, view, index, channels.length))
    return bytes
  }

  /** Adds triangular dither, except to samples that 16 bits hold exactly, so that silence stays silent. */
  private packInt16(channels: readonly Float32Array[], view: DataView): void {
    for (let n = 0, at = 0; at < view.byteLength; n++) {
      for (let channel = 0; channel < channels.length; channel++, at += 2) {
        const exact = channels[channel][n] * 2 ** 15
        const rounded = Number.isInteger(exact)
          ? exact
          : Math.floor(exact + this.dither.next() + this.dither.next() - 0.5)
        view.setInt16(at, Math.max(-(2 ** 15), Math.min(2 ** 15 - 1, rounded)), true)
      }
    }
  }

  /** The `fmt ` chunk. Float audio also needs an empty extension there, and a `fact` chunk. */
  private description(frameCount: number): Uint8Array {
    const float = this.format === 'float32'
    const body = new Uint8Array(float ? 18 : 16)
    const view = viewOf(body)
    view.setUint16(0, float ? 3 : 1, true)
    view.setUint16(2, this.layout.channelCount, true)
    view.setUint32(4, Math.round(this.layout.sampleRateHz), true)
    view.setUint32(8, Math.round(this.layout.sampleRateHz) * this.frameBytes, true)
    view.setUint16(12, this.frameBytes, true)
    view.setUint16(14, 8 * SAMPLE_BYTES[this.format], true)
    const fact = new Uint8Array(4)
    viewOf(fact).setUint32(0, Math.min(frameCount, UNKNOWN_LENGTH), true)
    return joinBytes([chunk('fmt ', body.length, body), ...(float ? [chunk('fact', fact.length, fact)] : [])])
  }
}

/** A whole WAV file, 24-bit unless told otherwise. */
export function encodeWav(
  channels: readonly Float32Array[], sampleRateHz: number, format?: WavFormat,
): Uint8Array<ArrayBuffer> {
  const encoder = new WavEncoder({ sampleRateHz, channelCount: channels.length }, format)
  const frameCount = channels[0].length
  return joinBytes([encoder.header(frameCount), encoder.samples(channels), encoder.padding(frameCount)])
}

function packFloat(samples: Float32Array, view: DataView, channel: number, channelCount: number): void {
  for (let n = 0, at = 4 * channel; n < samples.length; n++, at += 4 * channelCount) {
    view.setFloat32(at, samples[n], true)
  }
}
