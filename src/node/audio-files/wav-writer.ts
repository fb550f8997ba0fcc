import { OutputFile, writeOutput } from '../files/output.js'
import type { AudioLayout } from '../../formats/audio/stream.js'
import { WavEncoder, type WavFormat, encodeWav } from '../../formats/audio/wav-encoding.js'

export { WAV_FORMATS, type WavFormat, encodeWav } from '../../formats/audio/wav-encoding.js'

export interface WavOptions extends AudioLayout {
  /** 'int24' by default. */
  format?: WavFormat
}

/** Writes a WAV file block by block, atomically. `-` is standard output. Await each call before making the next. */
export class WavWriter {
  private frameCount = 0

  private constructor(private readonly file: OutputFile, private readonly encoder: WavEncoder) {}

  static async create(path: string, options: WavOptions): Promise<WavWriter> {
    const file = await OutputFile.create(path)
    const encoder = new WavEncoder(options, options.format)
    await file.write(encoder.header(Infinity, file.seekable))
    return new WavWriter(file, encoder)
  }

  async write(channels: readonly Float32Array[]): Promise<void> {
    this.frameCount += channels[0].length
    await this.file.write(this.encoder.samples(channels))
  }

  async commit(): Promise<void> {
    if (this.file.seekable) {
      await this.file.write(this.encoder.padding(this.frameCount))
      await this.file.rewriteStart(this.encoder.header(this.frameCount, true))
    }
    await this.file.commit()
  }

  /** Leaves what was at the path before. It does nothing after `commit`, so it suits a `finally`. */
  abort(): Promise<void> {
    return this.file.abort()
  }
}

export function writeWav(
  path: string, channels: readonly Float32Array[], sampleRateHz: number, format?: WavFormat,
): Promise<void> {
  return writeOutput(path, encodeWav(channels, sampleRateHz, format))
}
