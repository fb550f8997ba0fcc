import { mixToMono } from '../dsp/mono-mixer.js'
import { joinSamples } from '../dsp/sound.js'
import type { SampleLoop } from '../formats/audio/stream.js'
import { type LoopedSound, type Region, unrolled } from './sources/recording.js'

/** A recording as it is decoded: one array a channel, block after block. */
export interface RecordingStream {
  sampleRateHz: number
  channelCount: number
  loop?: SampleLoop
  blocks(): AsyncIterable<Float32Array[]> | Iterable<Float32Array[]>
}

/** A part of a recording in one channel. Its `loop` is counted from the recording's start. */
export interface Stretch extends LoopedSound {
  /** Where it starts in the recording. It is a whole number, so that times keep their digits. */
  offsetSeconds: number
  reachesEnd: boolean
}

/** 32 MB of floats, of which the analysis makes a few copies: 87 s of stereo at 48 kHz. */
const STRETCH_SAMPLES = 2 ** 23
/** At any rate and in any number of channels, a stretch holds a long note twice over. */
const SHORTEST_STRETCH_SECONDS = 30

/** Winds forward through a recording of any length, and holds only the stretch that is being worked on. */
export class Reel {
  readonly sampleRateHz: number
  /** The longest stretch that it gives. */
  private readonly stretchSeconds: number
  private readonly blocks: AsyncIterator<Float32Array[]>
  private held: Float32Array[][] = []
  /** The frames of the recording at which `held` begins and ends. */
  private firstFrame = 0
  private endFrame = 0
  private hasEnded = false
  private whole?: Stretch

  constructor(private readonly stream: RecordingStream, private readonly regions?: Region[]) {
    this.sampleRateHz = stream.sampleRateHz
    const seconds = Math.floor(STRETCH_SAMPLES / stream.channelCount / stream.sampleRateHz)
    this.stretchSeconds = Math.max(SHORTEST_STRETCH_SECONDS, seconds)
    this.blocks = (async function* () {
      yield* stream.blocks()
    })()
  }

  /**
   * A stretch that covers this time, as far as it can. A recording that fits in one stretch is always given whole.
   * @param fromSeconds No earlier than in the last call.
   */
  async stretch(fromSeconds: number, toSeconds = Infinity): Promise<Stretch> {
    const { sampleRateHz } = this
    if (this.endFrame === 0) {
      await this.wind(0, this.stretchSeconds * sampleRateHz)
      if (this.hasEnded) this.whole = unrolled(this.mixed(0, Infinity), this.regions?.at(-1))
    }
    if (this.whole) return this.whole
    const offsetSeconds = Math.max(0, Math.floor(fromSeconds))
    const endFrame = Math.ceil(Math.min(toSeconds, offsetSeconds + this.stretchSeconds) * sampleRateHz)
    await this.wind(offsetSeconds * sampleRateHz, endFrame)
    return this.mixed(offsetSeconds, endFrame)
  }

  /** Winds to the end, and returns the recording's length in seconds. */
  async finish(): Promise<number> {
    await this.wind(Infinity, Infinity)
    return (this.whole?.samples.length ?? this.endFrame) / this.sampleRateHz
  }

  async close(): Promise<void> {
    await this.blocks.return?.()
  }

  private async wind(fromFrame: number, toFrame: number): Promise<void> {
    for (;;) {
      while (this.held.length > 0 && this.firstFrame + this.held[0][0].length <= fromFrame) {
        this.firstFrame += this.held.shift()![0].length
      }
      if (this.hasEnded || this.endFrame > toFrame) return
      const next = await this.blocks.next()
      this.hasEnded = next.done === true
      if (next.done) return
      this.held.push(next.value)
      this.endFrame += next.value[0].length
    }
  }

  private mixed(offsetSeconds: number, toFrame: number): Stretch {
    const { sampleRateHz, channelCount, loop } = this.stream
    const channels = Array.from({ length: channelCount }, (_, channel) => {
      let endFrame = this.firstFrame
      return joinSamples(this.held.map((block) => {
        const at = endFrame
        endFrame += block[channel].length
        return block[channel].subarray(Math.max(0, offsetSeconds * sampleRateHz - at), Math.max(0, toFrame - at))
      }))
    })
    const reachesEnd = this.hasEnded && toFrame >= this.endFrame
    return { samples: mixToMono(channels), sampleRateHz, loop, offsetSeconds, reachesEnd }
  }
}
