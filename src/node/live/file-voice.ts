import { Resampler } from '../../dsp/resample.js'
import { joinSamples } from '../../dsp/sound.js'
import { type AudioSource, openAudio } from '../audio-files/open.js'
import { FEED_BLOCKS } from './audio/feed.js'
import { BLOCK_SAMPLES } from '../../stage/audio/records.js'

const PORTION_SAMPLES = FEED_BLOCKS * BLOCK_SAMPLES

/** A recording in place of the microphone, read as it is needed and at the device's rate. */
export class FileVoice {
  private blocks: AsyncIterator<Float32Array> | undefined
  private resampler: Resampler | undefined
  private rateHz: number
  private rest: Float32Array = new Float32Array()

  /** @param repeats Whether to start again at the end. */
  static async open(
    path: string,
    repeats: boolean,
    onWarning: (message: string) => void,
    inputChannel?: number,
  ): Promise<FileVoice> {
    const reopen = repeats ? () => openAudio(path, { inputChannel }) : undefined
    return new FileVoice(await openAudio(path, { onWarning, inputChannel }), reopen)
  }

  private constructor(
    private source: AudioSource,
    private readonly reopen: (() => Promise<AudioSource>) | undefined,
  ) {
    this.blocks = source.monoBlocks()[Symbol.asyncIterator]()
    this.rateHz = source.sampleRateHz
  }

  get sampleRateHz(): number {
    return this.source.sampleRateHz
  }

  /** The next second or so, in whole blocks; null after the end. Await each call before making the next. */
  async next(rateHz: number): Promise<Float32Array | null> {
    if (rateHz !== this.rateHz)
      this.resampler = rateHz === this.sampleRateHz ? undefined : new Resampler(this.sampleRateHz, rateHz)
    this.rateHz = rateHz
    const parts = [this.rest]
    for (
      let length = this.rest.length;
      length < PORTION_SAMPLES && this.blocks;
      length += parts[parts.length - 1].length
    ) {
      parts.push(await this.read(this.blocks))
    }
    const samples = parts.length === 1 ? this.rest : joinSamples(parts)
    if (samples.length === 0) return null
    const portion = new Float32Array(
      Math.min(PORTION_SAMPLES, BLOCK_SAMPLES * Math.ceil(samples.length / BLOCK_SAMPLES)),
    )
    portion.set(samples.subarray(0, portion.length))
    this.rest = samples.subarray(portion.length)
    return portion
  }

  close(): Promise<void> {
    this.blocks = undefined
    return this.source.close()
  }

  private async read(blocks: AsyncIterator<Float32Array>): Promise<Float32Array> {
    const next = await blocks.next()
    if (!next.done) return this.resampler?.process(next.value) ?? next.value
    if (this.reopen === undefined) {
      this.blocks = undefined
      return this.resampler?.finish() ?? new Float32Array()
    }
    this.source = await this.reopen()
    this.blocks = this.source.monoBlocks()[Symbol.asyncIterator]()
    return new Float32Array()
  }
}
