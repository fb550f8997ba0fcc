import { joinSamples } from '../../dsp/sound.js'
import { WavEncoder } from '../../formats/audio/wav-encoding.js'
import type { GrowingFile, TakeFolder } from '../host.js'

/** A long silence is written this much at a time, so that no flush holds up the pedals. */
const MOST_FLUSHED_SAMPLES = 2 ** 17
const SILENCE = new Float32Array(MOST_FLUSHED_SAMPLES / 8)

/** A 24-bit WAV file that grows as it is played, and opens after each `flush`. */
export class WavTrack {
  private readonly encoder: WavEncoder
  private readonly file: GrowingFile
  private waiting: Float32Array[][] = []
  private frameCount = 0

  /** @param skippedSamples How many of the first samples to leave out. */
  constructor(
    folder: TakeFolder,
    name: string,
    sampleRateHz: number,
    private readonly channelCount: 1 | 2,
    private skippedSamples = 0,
  ) {
    this.encoder = new WavEncoder({ sampleRateHz, channelCount }, 'int24')
    this.file = folder.createFile(name, this.encoder.header(0, true), this.encoder.padding(0))
  }

  /** A mono track takes the mean of the two sides. */
  add(left: Float32Array, right = left): void {
    const channels = this.channelCount === 2 ? [left, right] : [left.map((sample, n) => (sample + right[n]) / 2)]
    this.waiting.push(channels.map((channel) => channel.subarray(this.skippedSamples)))
    this.skippedSamples = Math.max(0, this.skippedSamples - left.length)
  }

  addSilence(sampleCount: number): void {
    for (let rest = sampleCount; rest > 0; rest -= SILENCE.length) this.add(SILENCE.subarray(0, rest))
  }

  /** Writes what is waiting, or the first few seconds of it, but never past this length. */
  flush(mostFrames = Infinity): void {
    let [count, length] = [0, 0]
    while (count < this.waiting.length && length < MOST_FLUSHED_SAMPLES) length += this.waiting[count++][0].length
    const pieces = this.waiting.splice(0, count)
    const channels = Array.from({ length: this.channelCount }, (_, channel) =>
      joinSamples(pieces.map((piece) => piece[channel])).subarray(0, Math.max(0, mostFrames - this.frameCount)),
    )
    const { encoder } = this
    const frameCount = this.frameCount + channels[0].length
    this.file.append(encoder.header(frameCount, true), encoder.samples(channels), encoder.padding(frameCount))
    this.frameCount = frameCount
  }

  /** Writes all the rest, cut or padded to this length. */
  finish(frameCount: number): void {
    const waitingFrames = this.waiting.reduce((sum, [channel]) => sum + channel.length, 0)
    this.addSilence(frameCount - this.frameCount - waitingFrames + this.skippedSamples)
    do this.flush(frameCount)
    while (this.waiting.length > 0)
  }

  close(): void {
    this.file.close()
  }
}
