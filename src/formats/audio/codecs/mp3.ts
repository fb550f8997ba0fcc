import { type PacketDecoder, ensure } from '../packets.js'
import type { AudioLayout } from '../stream.js'
import { mp3Binary } from './mp3-binary.js'

/** The exports of minimp3-wasm's module. Its own wrapper wants the whole file at once, and a browser's fetch. */
interface Minimp3 {
  memory: WebAssembly.Memory
  decoder_init(): void
  decoder_set_mp3_data_size(bytes: number): void
  decoder_mp3_data_offset(): number
  decoder_decode(seconds: number): void
  decoder_pcm_data_offset(): number
  decode_results_num_channels(): number
  decode_results_num_samples(): number
}

const ALL_SECONDS = -1
const LONGEST_OUTPUT_BYTES = 1152 * 2 * 2

let compiled: Promise<WebAssembly.Module> | undefined

/** Decodes MPEG layer III, a whole frame at a time. */
export async function createMp3Decoder(
  { sampleRateHz, channelCount }: AudioLayout, packetFrames: number,
): Promise<PacketDecoder> {
  compiled ??= mp3Binary.load().then((bytes) => WebAssembly.compile(bytes))
  const wasm = (await WebAssembly.instantiate(await compiled)).exports as unknown as Minimp3
  wasm.decoder_init()

  function decode(packet: Uint8Array): Float32Array[] {
    wasm.decoder_set_mp3_data_size(packet.length)
    const outputAt = wasm.decoder_pcm_data_offset()
    // A frame that needs bits from a lost one writes nothing, and must not repeat the last output.
    const memory = new Uint8Array(wasm.memory.buffer).fill(0, outputAt, outputAt + LONGEST_OUTPUT_BYTES)
    memory.set(packet, wasm.decoder_mp3_data_offset())
    wasm.decoder_decode(ALL_SECONDS)
    const codedChannels = wasm.decode_results_num_channels()
    ensure(codedChannels > 0 && wasm.decode_results_num_samples() === codedChannels * packetFrames)
    const view = new DataView(wasm.memory.buffer, outputAt)
    // A stream may change between mono and stereo.
    return Array.from({ length: channelCount }, (_, index) => {
      const samples = new Float32Array(packetFrames)
      const channel = Math.min(index, codedChannels - 1)
      for (let n = 0; n < packetFrames; n++) {
        samples[n] = view.getInt16(2 * (n * codedChannels + channel), true) * 2 ** -15
      }
      return samples
    })
  }
  return { sampleRateHz, channelCount, packetFrames, decode }
}
