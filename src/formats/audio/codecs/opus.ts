import { OpusDecoder } from 'opus-decoder'
import { viewOf } from '../bytes.js'
import { dbToGain } from '../../../dsp/units.js'
import { type PacketDecoder, ensure, scaleFinite } from '../packets.js'
import { checkLayout, damaged } from '../stream.js'

const OPUS_RATE_HZ = 48000
const USUAL_PACKET_FRAMES = 960
/** The room that the library has for one packet. */
const LONGEST_PACKET_BYTES_PER_CHANNEL = 3840
const SILENT_CHANNEL = 255

/** The library prints a line for each bad packet, where the user needs one warning. It has no switch for that. */
function quietly<Result>(work: () => Result): Result {
  const { console } = globalThis, { error } = console
  console.error = () => undefined
  try {
    return work()
  } finally {
    console.error = error
  }
}

/** @param head The identification header of RFC 7845. */
export async function createOpusDecoder(head: Uint8Array): Promise<PacketDecoder & { delayFrames: number }> {
  const layout = { sampleRateHz: OPUS_RATE_HZ, channelCount: viewOf(head).getUint8(9) }
  checkLayout(layout)
  const channels = layout.channelCount
  const gain = dbToGain(viewOf(head).getInt16(16, true) / 256)
  const [streamCount, coupledStreamCount, ...map] = viewOf(head).getUint8(18) === 0
    ? [1, channels - 1, 0, 1]
    : head.subarray(19)
  const channelMappingTable = map.slice(0, channels)
  const codedChannels = streamCount + coupledStreamCount
  const mapped = channelMappingTable.filter((source) => source < codedChannels || source === SILENT_CHANNEL)
  const countsAgree = streamCount >= Math.max(1, coupledStreamCount) && codedChannels <= 2 * channels
  if (!countsAgree || mapped.length !== channels) {
    throw damaged('its Opus channels are described wrongly')
  }
  const decoder = new OpusDecoder({ channels, streamCount, coupledStreamCount, channelMappingTable })
  await decoder.ready
  return {
    ...layout,
    delayFrames: viewOf(head).getUint16(10, true),
    packetFrames: USUAL_PACKET_FRAMES,
    decode(packet) {
      ensure(packet.length > 0 && packet.length <= LONGEST_PACKET_BYTES_PER_CHANNEL * channels)
      const { channelData, errors } = quietly(() => decoder.decodeFrame(packet))
      ensure(errors.length === 0)
      return channelData.map((samples) => scaleFinite(samples, gain))
    },
  }
}
