// MP3 or raw AAC files that were put end to end, and differ in rate or channels.
import { MonoMixer } from '../../../dsp/mono-mixer.js'
import type { ByteReader } from '../byte-reader.js'
import type { AudioLayout, AudioStream, FormatReader, Warn } from '../stream.js'

/** A later part, at the rate and with the channels of the first. */
async function* conformed(part: AudioStream, layout: AudioLayout): AsyncGenerator<Float32Array[]> {
  const { Resampler } = await import('../../../dsp/resample.js')
  const mixer = part.channelCount === layout.channelCount ? undefined : new MonoMixer(part.channelCount)
  const resamplers = Array.from(
    { length: layout.channelCount }, () => new Resampler(part.sampleRateHz, layout.sampleRateHz),
  )
  for await (const channels of part.blocks) {
    mixer?.process(channels, channels[0])
    yield resamplers.map((resampler, index) => resampler.process(channels[mixer ? 0 : index]))
  }
  yield resamplers.map((resampler) => resampler.finish())
}

/** @param readPart Stops at the end of the bytes, or where a part of another kind starts. */
export async function readParts(reader: ByteReader, warn: Warn, readPart: FormatReader): Promise<AudioStream> {
  const first = await readPart(reader, warn)
  async function* blocks(): AsyncGenerator<Float32Array[]> {
    yield* first.blocks
    while ((await reader.peek(1)).length > 0) {
      for await (const block of conformed(await readPart(reader, warn), first)) if (block[0].length > 0) yield block
    }
  }
  return { ...first, blocks: blocks() }
}
