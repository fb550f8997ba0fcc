// Finds the decoder for a movie's sound track, and loads only that one.
import { EncodedPacketSink, type InputAudioTrack } from 'mediabunny'
import { viewOf } from '../bytes.js'
import { type PcmFormat, pcmUnpacker } from '../codecs/pcm.js'
import { type PacketDecoder, ensure, unlessMalformed } from '../packets.js'
import { type AudioLayout, damaged, unsupported } from '../stream.js'

export interface TrackDecoder extends AudioLayout {
  /** What an encoder usually puts before the sound. */
  delayFrames: number
  /** How many packets are decoded at once. */
  runPackets: number
  /** Undefined if the packets make no sense. */
  decodeRun(packets: Uint8Array[]): Float32Array[] | undefined
}

const PCM_ENCODINGS = { s: 'signed', u: 'unsigned', f: 'float' } as const
/** Past "fLaC" and the header of the first block. */
const FLAC_STREAM_INFO_AT = 8

function singly(decoder: Omit<PacketDecoder, 'packetFrames'>, delayFrames = 0): TrackDecoder {
  const { sampleRateHz, channelCount } = decoder
  const decodeRun = ([packet]: Uint8Array[]): Float32Array[] | undefined =>
    unlessMalformed(() => decoder.decode(packet))
  return { sampleRateHz, channelCount, delayFrames, runPackets: 1, decodeRun }
}

/** From a name such as 'pcm-s24be'. */
function pcmFormatOf(codec: string, layout: AudioLayout): PcmFormat | undefined {
  if (codec === 'ulaw' || codec === 'alaw') {
    return { ...layout, encoding: codec === 'ulaw' ? 'mu-law' : 'a-law', sampleBytes: 1, littleEndian: false }
  }
  const match = /^pcm-([suf])(\d+)(be)?$/.exec(codec)
  if (!match) return undefined
  const encoding = PCM_ENCODINGS[match[1] as keyof typeof PCM_ENCODINGS]
  return { ...layout, encoding, sampleBytes: Number(match[2]) / 8, littleEndian: !match[3] }
}

/** Vorbis's three headers follow a count and the lengths of the first two. A length goes on past each byte of 255. */
function vorbisHeaders(description: Uint8Array): [identification: Uint8Array, setup: Uint8Array] {
  let at = 1
  const [identificationBytes, commentBytes] = [0, 0].map((length) => {
    do length += viewOf(description).getUint8(at)
    while (description[at++] === 255)
    return length
  })
  const headers = description.subarray(at)
  return [headers.subarray(0, identificationBytes), headers.subarray(identificationBytes + commentBytes)]
}

async function openMp3(track: InputAudioTrack): Promise<TrackDecoder> {
  const { USUAL_DELAY_FRAMES, parseMp3Header } = await import('./mp3.js')
  const packet = await new EncodedPacketSink(track).getFirstPacket()
  const header = packet && parseMp3Header(packet.data, 0)
  if (!header) throw unsupported('MPEG audio other than layer III')
  const decoder = await (await import('../codecs/mp3.js')).createMp3Decoder(header, header.packetFrames)
  const decode = (frame: Uint8Array): Float32Array[] => {
    // Given anything but a whole frame, the decoder may never return.
    const length = parseMp3Header(frame, 0)?.length ?? Infinity
    ensure(length <= frame.length)
    return decoder.decode(frame.subarray(0, length))
  }
  return singly({ ...decoder, decode }, USUAL_DELAY_FRAMES)
}

/** @param sampleEntry The track's description in an MP4, for the codec that mediabunny does not know. */
export async function openTrack(track: InputAudioTrack, sampleEntry?: Uint8Array): Promise<TrackDecoder> {
  const [codec, id] = [await track.getCodec(), String(await track.getInternalCodecId())]
  if (['enca', 'drms'].includes(id)) throw unsupported('copy-protected audio')
  if (id === 'alac' && sampleEntry) return singly((await import('../codecs/alac.js')).openAlac(sampleEntry))
  const sampleRateHz = Math.round(await track.getSampleRate())
  const layout = { sampleRateHz, channelCount: await track.getNumberOfChannels() }
  const pcm = pcmFormatOf(codec ?? '', layout)
  if (pcm) return singly({ ...layout, decode: pcmUnpacker(pcm) })
  if (codec === 'mp3') return openMp3(track)
  if (codec !== 'aac' && codec !== 'opus' && codec !== 'flac' && codec !== 'vorbis') {
    throw unsupported(`audio in the "${codec ?? id}" encoding`)
  }
  const description = (await track.getDecoderConfig())?.description
  if (!(description instanceof Uint8Array)) throw damaged('its sound track is not described')
  switch (codec) {
    case 'aac': {
      const decoder = new (await import('../codecs/aac/decoder.js')).AacDecoder(description)
      return singly(decoder, decoder.packetFrames)
    }
    case 'opus': {
      const decoder = await (await import('../codecs/opus.js')).createOpusDecoder(description)
      return singly(decoder, decoder.delayFrames)
    }
    case 'flac':
      return singly(new (await import('../codecs/flac.js')).FlacDecoder(description.subarray(FLAC_STREAM_INFO_AT)))
    case 'vorbis':
      return (await import('../codecs/vorbis.js')).VorbisDecoder.create(...vorbisHeaders(description))
  }
}
