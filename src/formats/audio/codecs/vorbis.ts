import { StbVorbis } from 'stb-vorbis'
import { bytesOf, viewOf } from '../bytes.js'
import { wrapInOgg } from '../containers/ogg-pages.js'
import { scaleFinite } from '../packets.js'
import { type AudioLayout, checkLayout } from '../stream.js'

/** A packet's sound depends on the one before it; a third makes sure that the lead-in gives some output. */
const LEAD_IN_PACKETS = 3
/** In a packet's first byte, when there is one short mode and one long, as libvorbis and ffmpeg write them. */
const [LONG_FLAG, NEXT_LONG_FLAG] = [2, 8]
/** A comment header with no vendor and no tags. */
const NO_COMMENTS = bytesOf('\x03vorbis\0\0\0\0\0\0\0\0\x01')

/**
 * stb_vorbis decodes only whole streams here. To keep memory bounded, each run of packets is given to it as a stream
 * of its own, led in by the end of the last run, whose share of the output is then dropped.
 */
export class VorbisDecoder implements AudioLayout {
  readonly sampleRateHz: number
  readonly channelCount: number
  readonly delayFrames = 0
  /** Some five seconds: enough that setting the decoder up for each run costs little. */
  readonly runPackets = 256
  private leadIn: Uint8Array[] = []

  private constructor(private readonly identification: Uint8Array, private readonly setup: Uint8Array) {
    this.channelCount = viewOf(identification).getUint8(11)
    this.sampleRateHz = viewOf(identification).getUint32(12, true)
    checkLayout(this)
  }

  static async create(identification: Uint8Array, setup: Uint8Array): Promise<VorbisDecoder> {
    await StbVorbis.ready
    return new VorbisDecoder(identification, setup)
  }

  /** Undefined if the packets give no sound. */
  decodeRun(packets: Uint8Array[]): Float32Array[] | undefined {
    const repeatedFrames = this.leadIn.length > 0 ? (this.decodeAlone(this.leadIn)?.[0].length ?? 0) : 0
    const run = [...this.leadIn, ...packets]
    this.leadIn = run.slice(-LEAD_IN_PACKETS)
    return this.decodeAlone(run)?.map((channel) => scaleFinite(channel.subarray(repeatedFrames), 1))
  }

  /**
   * How far the output has run past Ogg's position, which is the middle of the last block. Before a short block,
   * stb_vorbis also gives the part of a long one that the next does not overlap.
   */
  aheadFrames(): number {
    const isLongBeforeShort = ((this.leadIn.at(-1)?.[0] ?? 0) & (LONG_FLAG | NEXT_LONG_FLAG)) === LONG_FLAG
    const sizes = viewOf(this.identification).getUint8(28)
    return isLongBeforeShort ? Math.floor((2 ** (sizes >> 4) - 2 ** (sizes & 15)) / 4) : 0
  }

  private decodeAlone(packets: Uint8Array[]): Float32Array[] | undefined {
    try {
      return StbVorbis.decode(wrapInOgg([this.identification, NO_COMMENTS, this.setup, ...packets])).channels
    } catch {
      return undefined
    }
  }
}
