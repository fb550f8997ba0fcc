import type { AudioSource } from '../../formats/audio/decode.js'
import type { FileJob } from '../batch.js'

/** The share of the progress bar that each reading before the last one has. */
const PLANNING_SHARE = 0.15
/** 128 MiB, which is over eleven minutes at 48 kHz. A longer take is decoded again at each reading. */
const MOST_HELD_SAMPLES = 2 ** 25

/** Reads a take in mono as often as planning needs. It holds a short one, since decoding can outlast the render. */
export class TakeReader {
  private readings = 0
  private held: Float32Array[] | undefined

  /** @param isPlanned False if the first reading is also the last. */
  static async open(job: FileJob, isPlanned: boolean): Promise<TakeReader> {
    if (isPlanned) await job.file.keep()
    return new TakeReader(job, await job.file.audio(0, isPlanned ? PLANNING_SHARE : 1))
  }

  private constructor(private readonly job: FileJob, private readonly first: AudioSource) {}

  get sampleRateHz(): number {
    return this.first.sampleRateHz
  }

  /** Only the last reading may change its blocks. */
  async *read(isLast: boolean): AsyncGenerator<Float32Array> {
    const { job, first, held } = this
    const from = PLANNING_SHARE * this.readings++, to = isLast ? 1 : from + PLANNING_SHARE
    if (held) {
      for (const [index, block] of held.entries()) {
        yield block
        job.progress(from + ((index + 1) / held.length) * (to - from))
      }
    } else if (from > 0) yield* (await job.file.audio(from, to)).monoBlocks()
    else yield* isLast ? first.monoBlocks() : this.hold(first)
  }

  private async *hold(source: AudioSource): AsyncGenerator<Float32Array> {
    let blocks: Float32Array[] | undefined = []
    let count = 0
    for await (const block of source.monoBlocks()) {
      count += block.length
      if (Math.max(count, source.frameCount ?? 0) > MOST_HELD_SAMPLES) blocks = undefined
      blocks?.push(block)
      yield block
    }
    this.held = blocks
  }
}
