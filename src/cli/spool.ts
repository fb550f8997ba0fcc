import { type FileHandle, open } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileError } from '../node/files/file-error.js'
import { removeTemporary, temporaryBeside } from '../node/files/temporary.js'

/** Frames in each piece that is written and read. */
const PIECE_FRAMES = 1 << 16
const NAME = `a temporary file in ${tmpdir()}`

const bytesOf = ({ buffer, byteOffset, byteLength }: Float32Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength)

/** Keeps sound in a temporary file until all of it has been made, and its peak is known. End with `remove`. */
export class Spool {
  /** Whether a sample has passed full scale. */
  isOver = false
  private readonly pieceLengths: number[] = []

  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
    private readonly channelCount: number,
  ) {}

  static async create(channelCount: number): Promise<Spool> {
    const path = temporaryBeside(join(tmpdir(), 'scatsynth'))
    try {
      return new Spool(path, await open(path, 'wx+', 0o600), channelCount)
    } catch (error) {
      removeTemporary(path)
      throw fileError('write', NAME, error)
    }
  }

  async add(block: readonly Float32Array[]): Promise<void> {
    for (let from = 0; from < block[0].length; from += PIECE_FRAMES) {
      const piece = block.map((samples) => samples.subarray(from, from + PIECE_FRAMES))
      this.pieceLengths.push(piece[0].length)
      this.isOver ||= piece.some(passesFullScale)
      for (const samples of piece) {
        await this.file.writeFile(bytesOf(samples)).catch((error) => Promise.reject(fileError('write', NAME, error)))
      }
    }
  }

  /** Each block is overwritten by the next. */
  async *blocks(): AsyncGenerator<Float32Array[]> {
    const { channelCount } = this, samples = new Float32Array(channelCount * PIECE_FRAMES)
    let position = 0
    for (const length of this.pieceLengths) {
      position += (await this.file.read(bytesOf(samples), 0, 4 * channelCount * length, position)).bytesRead
      yield Array.from({ length: channelCount }, (_, index) => samples.subarray(index * length, (index + 1) * length))
    }
  }

  async remove(): Promise<void> {
    await this.file.close().catch(() => undefined)
    removeTemporary(this.path)
  }
}

function passesFullScale(samples: Float32Array): boolean {
  for (let n = 0; n < samples.length; n++) if (Math.abs(samples[n]) > 1) return true
  return false
}
