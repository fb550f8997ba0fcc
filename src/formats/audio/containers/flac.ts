import type { ByteReader } from '../byte-reader.js'
import { uint24At, viewOf } from '../bytes.js'
import { FlacDecoder } from '../codecs/flac.js'
import { blocksWithin, silence, unlessMalformed } from '../packets.js'
import { type AudioStream, CUT_SHORT, PARTLY_DAMAGED, type Warn } from '../stream.js'

const LAST_METADATA_FLAG = 0x80
/** A frame of silence takes no fewer, so skipped bytes can have held only so much. */
const SHORTEST_PACKET_BYTES = 10

/** Frames have no length field: one ends where its decoding does, and after damage the next is found by trial. */
async function* frames(reader: ByteReader, decoder: FlacDecoder, warn: Warn): AsyncGenerator<Float32Array[]> {
  let nextFrame = 0, skippedBytes = 0
  for (let bytes; (bytes = await reader.peek(decoder.longestPacketBytes)).length > 0; ) {
    const packet = bytes
    const hasSyncCode = packet[0] === 0xff && packet[1] >> 1 === 0x7c
    const channels = hasSyncCode ? unlessMalformed(() => decoder.decode(packet)) : undefined
    if (!channels) {
      const sync = packet.indexOf(0xff, 1)
      skippedBytes += (await reader.read(sync < 0 ? packet.length : sync)).length
      continue
    }
    if (skippedBytes > 0) {
      warn(PARTLY_DAMAGED)
      const mostLost = (skippedBytes / SHORTEST_PACKET_BYTES) * decoder.packetFrames
      const lostFrames = decoder.lastStartFrame - nextFrame
      if (lostFrames <= mostLost) yield* silence(lostFrames, decoder.channelCount)
    }
    skippedBytes = 0
    nextFrame = decoder.lastStartFrame + channels[0].length
    await reader.read(decoder.lastPacketBytes)
    yield channels
  }
  if (decoder.frameCount ? nextFrame < decoder.frameCount : skippedBytes > 0) warn(CUT_SHORT)
}

export async function readFlac(reader: ByteReader, warn: Warn): Promise<AudioStream> {
  await reader.read(4)
  const decoder = new FlacDecoder((await reader.peek(38)).subarray(4))
  for (let last = false; !last; ) {
    const header = await reader.read(4)
    last = viewOf(header).getUint8(0) >= LAST_METADATA_FLAG
    await reader.seek(reader.position + uint24At(header, 1))
  }
  const { sampleRateHz, channelCount, frameCount } = decoder
  const blocks = blocksWithin({ startFrame: 0, endFrame: Infinity }, frames(reader, decoder, warn))
  return { sampleRateHz, channelCount, frameCount, blocks }
}
