import { mixToMono } from '../../dsp/mono-mixer.js'
import { type Sound, joinSamples } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import { type OpenOptions, openAudio } from './open.js'
import type { Loop } from '../../formats/audio/stream.js'

/** A gibibyte of floats: 93 minutes of mono at 48 kHz. */
const MOST_SAMPLES = 2 ** 28

export interface ReadOptions extends OpenOptions {
  /** A longer recording is refused, at once if its length is known. */
  longestSeconds?: number
}

export interface Recording {
  sampleRateHz: number
  channels: Float32Array[]
  loop?: Loop
}

/** A whole recording in memory. `openAudio` streams one instead. */
export async function readAudio(path: string, options: ReadOptions = {}): Promise<Recording> {
  const source = await openAudio(path, options)
  const { name, sampleRateHz, channelCount, loop } = source
  const longestSeconds = Math.min(options.longestSeconds ?? Infinity, MOST_SAMPLES / channelCount / sampleRateHz)
  const blocks: Float32Array[][] = []
  let frameCount = 0
  for await (const block of source.blocks()) {
    frameCount += block[0].length
    if (Math.max(frameCount, source.frameCount ?? 0) > longestSeconds * sampleRateHz) {
      const limit = longestSeconds < 120
        ? `${Math.floor(longestSeconds)} seconds`
        : `${Math.floor(longestSeconds / 60)} minutes`
      throw new UserError(`${name} is longer than the ${limit} that can be worked on at once. Cut it into parts.`)
    }
    blocks.push(block)
  }
  const channels = Array.from({ length: channelCount }, (_, index) => joinSamples(blocks.map((block) => block[index])))
  return { sampleRateHz, channels, loop }
}

/** A whole recording as one channel, in a mix that never cancels. */
export async function readMono(path: string, options?: ReadOptions): Promise<Sound & { loop?: Loop }> {
  const { sampleRateHz, channels, loop } = await readAudio(path, options)
  return { samples: mixToMono(channels), sampleRateHz, loop }
}
