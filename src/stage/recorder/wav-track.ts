import { joinSamples } from '../../dsp/sound.js'
import { WavEncoder } from '../../formats/audio/wav-encoding.js'
import type { GrowingFile, TakeFolder } from '../host.js'

/** A mono 24-bit WAV file that holds all that was added before the last `flush`. */
export class WavTrack {
  private readonly encoder: WavEncoder
  private readonly file: GrowingFile
  private waiting: Float32Array[] = []
  private frameCount = 0

  /** @param skippedSamples How many of the first samples to leave out. */
  constructor(
    folder: TakeFolder,
    name: string,
    sampleRateHz: number,
    private skippedSamples = 0,
  ) {
    this.encoder = new WavEncoder({ sampleRateHz, channelCount: 1 }, 'int24')
    this.file = folder.createFile(name, this.encoder.header(0, true), this.encoder.padding(0))
  }

  add(samples: ArrayLike<number>): void {
    this.waiting.push(new Float32Array(samples).subarray(this.skippedSamples))
    this.skippedSamples = Math.max(0, this.skippedSamples - samples.length)
  }

  flush(): void {
    const samples = joinSamples(this.waiting)
    const frameCount = this.frameCount + samples.length
    this.waiting = []
    this.file.append(
      this.encoder.header(frameCount, true),
      this.encoder.samples([samples]),
      this.encoder.padding(frameCount),
    )
    this.frameCount = frameCount
  }

  close(): void {
    this.file.close()
  }
}
