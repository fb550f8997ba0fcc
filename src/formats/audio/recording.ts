import { mixToMono } from '../../dsp/mono-mixer.js'
import type { Sound } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import type { ByteReader } from './byte-reader.js'
import { type DecodeOptions, decodeAudio } from './decode.js'
import type { SampleLoop } from './stream.js'

/** A gibibyte of floats: 93 minutes of mono at 48 kHz. */
const MOST_SAMPLES = 2 ** 28

export interface RecordingOptions extends DecodeOptions {
  /** A longer recording is refused, at once if its length is known. */
  longestSeconds?: number
}

export interface Recording {
  sampleRateHz: number
  channels: Float32Array[]
  loop?: SampleLoop
}

/** A whole recording in memory. `decodeAudio` streams one instead. */
export async function decodeRecording(
  input: Uint8Array | Blob | ByteReader, name: string, options: RecordingOptions = {},
): Promise<Recording> {
  const source = await decodeAudio(input, name, options)
  const { sampleRateHz, channelCount, loop } = source
  const longestSeconds = Math.min(options.longestSeconds ?? Infinity, MOST_SAMPLES / channelCount / sampleRateHz)
  let channels: Float32Array[] = Array.from({ length: channelCount }, () => new Float32Array(0))
  let frameCount = 0
  for await (const block of source.blocks()) {
    frameCount += block[0].length
    if (Math.max(frameCount, source.frameCount ?? 0) > longestSeconds * sampleRateHz) {
      const limit = longestSeconds < 120
        ? `${Math.floor(longestSeconds)} seconds`
        : `${Math.floor(longestSeconds / 60)} minutes`
      throw new UserError(`${name} is longer than the ${limit} that can be worked on at once. Cut it into parts.`)
    }
    if (frameCount > channels[0].length) {
      // A header's length may be wrong, or missing. Room that is never written takes no memory.
      const length = frameCount <= (source.frameCount ?? 0) ? source.frameCount! : 2 * frameCount
      channels = channels.map((samples) => lengthened(samples.subarray(0, frameCount - block[0].length), length))
    }
    block.forEach((samples, index) => channels[index].set(samples, frameCount - samples.length))
  }
  return { sampleRateHz, channels: channels.map((samples) => samples.subarray(0, frameCount)), loop }
}

function lengthened(samples: Float32Array, length: number): Float32Array {
  const longer = new Float32Array(length)
  longer.set(samples)
  return longer
}

/** A whole recording as one channel, in a mix that never cancels. */
export async function decodeMono(
  input: Uint8Array | Blob | ByteReader, name: string, options?: RecordingOptions,
): Promise<Sound & { loop?: SampleLoop }> {
  const { sampleRateHz, channels, loop } = await decodeRecording(input, name, options)
  return { samples: mixToMono(channels), sampleRateHz, loop }
}
