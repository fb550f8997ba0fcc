// A project's audio is kept in Blobs, which pass between threads and into a browser's store without being copied.
import { Resampler } from '../dsp/resample.js'
import { joinSamples } from '../dsp/sound.js'
import { UserError } from '../errors.js'
import type { AudioLayout } from './audio/stream.js'
import { WavEncoder } from './audio/wav-encoding.js'

/** Higher rates add size, and nothing that is heard in a guide vocal or a backing. */
const HIGHEST_RATE_HZ = 48000
const SAMPLE_BYTES = 2
const FULL_SCALE = 2 ** 15
/** Under 3 ms at 48 kHz, which is a pixel or two at the closest zoom. */
export const FRAMES_PER_PEAK = 128
/** Each read of a Blob is a message to another process, so reads are few and large. */
const READ_FRAMES = 2 ** 15

export interface StoredAudio extends AudioLayout {
  readonly frameCount: number
  /** A whole 16-bit WAV file, of one or two channels. */
  readonly wav: Blob
  /** The largest sample of each FRAMES_PER_PEAK, for drawing. */
  readonly peaks: Float32Array
}

export function secondsOf({ frameCount, sampleRateHz }: StoredAudio): number {
  return frameCount / sampleRateHz
}

/** Gathers blocks of audio as they are decoded or sung. */
export class AudioGatherer {
  private readonly layout: AudioLayout
  private readonly encoder: WavEncoder
  private readonly resamplers?: Resampler[]
  private readonly parts: Uint8Array[] = []
  private readonly peaks: number[] = []
  private frameCount = 0

  /** @param name Starts the error message for audio that is longer than `longestSeconds`. */
  constructor(source: AudioLayout & { frameCount?: number }, private name: string, private longestSeconds: number) {
    const { sampleRateHz, channelCount, frameCount = 0 } = source
    this.checkLength(frameCount / sampleRateHz)
    this.layout = { sampleRateHz: Math.min(Math.round(sampleRateHz), HIGHEST_RATE_HZ), channelCount }
    this.encoder = new WavEncoder(this.layout, 'int16')
    if (sampleRateHz <= HIGHEST_RATE_HZ) return
    this.resamplers = Array.from({ length: channelCount }, () => new Resampler(sampleRateHz, HIGHEST_RATE_HZ))
  }

  add(channels: readonly Float32Array[]): void {
    this.keep(this.resamplers?.map((resampler, index) => resampler.process(channels[index])) ?? channels)
  }

  finish(): StoredAudio {
    if (this.resamplers) this.keep(this.resamplers.map((resampler) => resampler.finish()))
    const { layout, frameCount } = this
    const wav = new Blob([this.encoder.header(frameCount), ...this.parts] as BlobPart[])
    return { ...layout, frameCount, wav, peaks: Float32Array.from(this.peaks) }
  }

  private keep(channels: readonly Float32Array[]): void {
    const { peaks, frameCount } = this
    const { length } = channels[0]
    this.checkLength((frameCount + length) / this.layout.sampleRateHz)
    this.parts.push(this.encoder.samples(channels))
    for (let from = 0; from < length; ) {
      const index = Math.floor((frameCount + from) / FRAMES_PER_PEAK)
      const to = Math.min(length, (index + 1) * FRAMES_PER_PEAK - frameCount)
      let peak = peaks.at(index) ?? 0
      for (const channel of channels) for (let n = from; n < to; n++) peak = Math.max(peak, Math.abs(channel[n]))
      peaks[index] = peak
      from = to
    }
    this.frameCount += length
  }

  private checkLength(seconds: number): void {
    if (Math.floor(seconds) <= this.longestSeconds) return
    throw new UserError(`${this.name} is longer than ${this.longestSeconds / 60} minutes. Cut it into parts.`)
  }
}

/** Reads stored audio onward from any time, at any rate. Before its start and after its end it is silent. */
export class AudioReader {
  private readonly resamplers?: Resampler[]
  private nextFrame: number
  private ready: Float32Array[]

  constructor(private readonly audio: StoredAudio, sampleRateHz: number, fromSeconds: number) {
    this.nextFrame = Math.round(fromSeconds * audio.sampleRateHz)
    this.ready = Array.from({ length: audio.channelCount }, () => new Float32Array())
    if (sampleRateHz === audio.sampleRateHz) return
    this.resamplers = this.ready.map(() => new Resampler(audio.sampleRateHz, sampleRateHz))
  }

  /** One array for each of the audio's channels. */
  async read(frameCount: number): Promise<Float32Array[]> {
    while (this.ready[0].length < frameCount) {
      const channels = await this.readStored()
      this.ready = channels.map((channel, index) =>
        joinSamples([this.ready[index], this.resamplers?.[index].process(channel) ?? channel]))
    }
    const channels = this.ready.map((channel) => channel.subarray(0, frameCount))
    this.ready = this.ready.map((channel) => channel.subarray(frameCount))
    return channels
  }

  private async readStored(): Promise<Float32Array[]> {
    const { wav, channelCount, frameCount } = this.audio
    const first = this.nextFrame
    this.nextFrame += READ_FRAMES
    const [from, to] = [Math.max(0, first), Math.min(frameCount, this.nextFrame)]
    const channels = this.ready.map(() => new Float32Array(READ_FRAMES))
    if (from >= to) return channels
    const byteAt = (frame: number): number => wav.size - (frameCount - frame) * channelCount * SAMPLE_BYTES
    const samples = new Int16Array(await wav.slice(byteAt(from), byteAt(to)).arrayBuffer())
    channels.forEach((channel, index) => {
      for (let n = 0; n < to - from; n++) channel[from - first + n] = samples[n * channelCount + index] / FULL_SCALE
    })
    return channels
  }
}
