// Vorbis, Opus and FLAC in Ogg.
import { joinSamples } from '../../../dsp/sound.js'
import type { ByteReader } from '../byte-reader.js'
import { textOf } from '../bytes.js'
import {
  LONGEST_GAP_SECONDS, type PacketDecoder, type FrameSpan, blocksWithin, silence, unlessMalformed,
} from '../packets.js'
import {
  type AudioLayout, type AudioStream, CUT_SHORT, JOINED, PARTLY_DAMAGED, type Warn, damaged, unsupported,
} from '../stream.js'
import { type OggPage, oggPages } from './ogg-pages.js'

interface OggCodec extends AudioLayout {
  delayFrames: number
  /** How many packets are decoded at once. */
  runPackets: number
  decodeRun(packets: Uint8Array[]): Float32Array[] | undefined
  /** How many of the frames given so far lie past the granule of the last packet. */
  aheadFrames(): number
}

function packetByPacket(decoder: PacketDecoder, delayFrames: number, warn: Warn): OggCodec {
  const { sampleRateHz, channelCount, packetFrames } = decoder
  const decodeRun = (packets: Uint8Array[]): Float32Array[] => {
    const pieces = packets.map((packet) => unlessMalformed(() => decoder.decode(packet)))
    if (pieces.includes(undefined)) warn(PARTLY_DAMAGED)
    const lost = new Float32Array(packetFrames)
    const channel = (index: number): Float32Array => joinSamples(pieces.map((piece) => piece?.[index] ?? lost))
    return Array.from({ length: channelCount }, (_, index) => channel(index))
  }
  return { sampleRateHz, channelCount, delayFrames, runPackets: 1, decodeRun, aheadFrames: () => 0 }
}

interface Mapping {
  signature: string
  /** Whether a packet is one of the headers that come before the audio. */
  isHeader: (packet: Uint8Array) => boolean
  open: (headers: Uint8Array[], warn: Warn) => Promise<OggCodec>
}

const MAPPINGS: Mapping[] = [
  {
    signature: '\x01vorbis',
    isHeader: (packet) => packet[0] % 2 === 1,
    async open([identification, , setup]) {
      if (!setup) throw damaged('its Vorbis header is incomplete')
      return (await import('../codecs/vorbis.js')).VorbisDecoder.create(identification, setup)
    },
  },
  {
    signature: 'OpusHead',
    isHeader: (packet) => textOf(packet, 0, 4) === 'Opus',
    async open([head], warn) {
      const decoder = await (await import('../codecs/opus.js')).createOpusDecoder(head)
      return packetByPacket(decoder, decoder.delayFrames, warn)
    },
  },
  {
    signature: '\x7fFLAC',
    isHeader: (packet) => packet[0] < 0xff,
    async open([head], warn) {
      const { FlacDecoder } = await import('../codecs/flac.js')
      return packetByPacket(new FlacDecoder(head.subarray(17)), 0, warn)
    },
  },
]

const mappingOf = (packet: Uint8Array | undefined): Mapping | undefined =>
  MAPPINGS.find(({ signature }) => packet && textOf(packet, 0, signature.length) === signature)

export async function readOgg(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  const pages = oggPages(reader, (packet) => mappingOf(packet) !== undefined, warn)
  const nextPage = async (): Promise<OggPage | undefined> => (await pages.next()).value as OggPage | undefined
  let page = await nextPage()
  const mapping = mappingOf(page?.packets[0])
  if (!mapping) throw unsupported('an Ogg stream that is damaged or is not Vorbis, Opus or FLAC')
  const { isHeader } = mapping
  const headers: Uint8Array[] = []
  for (; page; page = await nextPage()) {
    const audioAt = page.packets.findIndex((packet) => !isHeader(packet))
    headers.push(...page.packets.splice(0, audioAt < 0 ? Infinity : audioAt).slice(0, 3 - headers.length))
    if (audioAt >= 0) break
  }
  const codec = await mapping.open(headers, warn)
  const { sampleRateHz, channelCount, runPackets } = codec
  const span: FrameSpan = { startFrame: codec.delayFrames, endFrame: Infinity }

  async function* pieces(): AsyncGenerator<Float32Array[]> {
    let run: Uint8Array[] = []
    let position = 0, ended = false
    /** The granule of the first frame decoded. A file cut from a longer one need not start at 0. */
    let origin: number | undefined
    const decodeRun = (): Float32Array[] => {
      const channels = run.length > 0 ? codec.decodeRun(run) : undefined
      if (!channels && run.length > 1) warn(PARTLY_DAMAGED)
      run = []
      position += channels?.[0].length ?? 0
      return channels ?? [new Float32Array()]
    }
    for (; page; page = await nextPage()) {
      ended = page.last
      // A page that is also the last is short by its padding, and one after a gap is late: neither tells the origin.
      if (ended || page.afterGap) origin ??= 0
      if (ended && page.granule > 0) span.endFrame = page.granule - (origin ?? 0)
      if (page.afterGap) yield decodeRun()
      run.push(...page.packets.filter(({ length }) => length > 0))
      if (run.length < (origin === undefined ? 1 : runPackets) && !page.afterGap) continue
      const channels = decodeRun()
      const undecodedFrames = page.granule + codec.aheadFrames() - position
      if (origin === undefined && position > 0) {
        origin = undecodedFrames
        // What lies before 0 is there only to lead the decoder in.
        span.startFrame += Math.max(0, -origin)
      }
      const lostFrames = page.afterGap ? undecodedFrames - (origin ?? 0) : 0
      if (lostFrames > 0 && lostFrames < LONGEST_GAP_SECONDS * sampleRateHz) {
        position += lostFrames
        yield* silence(lostFrames, channelCount)
      }
      yield channels
    }
    yield decodeRun()
    if (!ended) warn(CUT_SHORT)
    const anotherStarts = textOf(await reader.peek(6)) === 'OggS\0\x02'
    if (anotherStarts) warn(JOINED)
  }
  return { sampleRateHz, channelCount, blocks: blocksWithin(span, pieces()) }
}
