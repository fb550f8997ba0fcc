import type { WavFormat } from '../../formats/audio/wav-encoding.js'
import { WavWriter } from '../../node/audio-files/wav-writer.js'

/**
 * Writes each block, which is an array of channels, while the next is made. A failure leaves no file.
 * Resolves to whether any sample was heard.
 */
export async function writeBlocks(
  path: string, layout: { sampleRateHz: number; channelCount: number; format: WavFormat },
  blocks: AsyncIterable<Float32Array[]> | Iterable<Float32Array[]>,
): Promise<boolean> {
  const writer = await WavWriter.create(path, layout)
  let isHeard = false
  try {
    let writing = Promise.resolve()
    for await (const channels of blocks) {
      isHeard ||= channels[0].some(Boolean)
      await writing
      writing = writer.write(channels)
      writing.catch(() => undefined)
    }
    await writing
    await writer.commit()
  } finally {
    await writer.abort()
  }
  return isHeard
}
