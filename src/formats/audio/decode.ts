import { MonoMixer } from '../../dsp/mono-mixer.js'
import { UserError } from '../../errors.js'
import { ByteReader, sourceOf } from './byte-reader.js'
import { recognise } from './formats.js'
import { type AudioLayout, FormatError, type SampleLoop, checkLayout, checkLength, damaged } from './stream.js'

export interface DecodeOptions {
  /** Takes this channel alone, counting from 1. */
  inputChannel?: number
  /** What else the caller would have taken, as 'a MIDI file', for the message that refuses what is not audio. */
  otherKinds?: string
  /** Told, in a line that names the file, when it is cut short or partly damaged. */
  onWarning?: (message: string) => void
  /** Told after each block how much has been read, 0 to 1, or undefined for a pipe. */
  onProgress?: (fraction: number | undefined) => void
}

/** A recording being read. It can be gone through once, and closes itself when that ends, however it ends. */
export interface AudioSource extends AudioLayout {
  /** What messages call the recording. */
  readonly name: string
  /** The length, which is absent when only decoding can tell. A damaged compressed file may give fewer. */
  readonly frameCount?: number
  readonly loop?: SampleLoop
  /** One new array a channel, of any length above 0. Every sample is finite. */
  blocks(): AsyncIterable<Float32Array[]>
  /** The channels mixed so that they never cancel, with no look-ahead. */
  monoBlocks(): AsyncIterable<Float32Array>
  close(): Promise<void>
}

function explain(name: string, error: unknown): unknown {
  // Reading a field beyond the bytes that are there throws a RangeError.
  const problem = error instanceof RangeError ? damaged('part of it is missing or malformed') : error
  if (problem instanceof FormatError) return new UserError(`${name} ${problem.message}`, { cause: error })
  // A browser throws this for a file that was changed or removed after it was chosen.
  if (error instanceof DOMException) return new UserError(`${name} cannot be read. Choose it again.`, { cause: error })
  return error
}

/** Throws unless a recording has the channel, which counts from 1. */
export function checkChannel(name: string, channelCount: number, channel: number): void {
  if (Number.isInteger(channel) && channel >= 1 && channel <= channelCount) return
  const choices = channelCount === 1 ? 'It is mono' : `Choose from 1 to ${channelCount}`
  throw new UserError(`${name} has no channel ${channel}. ${choices}.`)
}

/**
 * Opens a recording in any format that scatsynth reads, known by its content.
 * @param name Starts each error and warning.
 */
export async function decodeAudio(
  input: Uint8Array | Blob | ByteReader, name: string, options: DecodeOptions = {},
): Promise<AudioSource> {
  const reader = input instanceof ByteReader ? input : new ByteReader(sourceOf(input))
  try {
    return await startDecoding(reader, name, options)
  } catch (error) {
    await reader.close()
    throw explain(name, error)
  }
}

async function startDecoding(
  reader: ByteReader, name: string, { inputChannel, otherKinds, onWarning, onProgress }: DecodeOptions,
): Promise<AudioSource> {
  const problems = new Set<string>()
  const readFormat = await recognise(reader, otherKinds)
  const stream = await readFormat(reader, (problem) => problems.add(problem))
  const { sampleRateHz, frameCount, loop } = stream
  checkLayout(stream)
  checkLength(frameCount ?? 0, sampleRateHz)
  if (inputChannel !== undefined) checkChannel(name, stream.channelCount, inputChannel)
  const channelCount = inputChannel === undefined ? stream.channelCount : 1

  // Decoding the first block now refuses a file with no audio before any output is begun.
  const iterator = stream.blocks[Symbol.asyncIterator]()
  let next = await iterator.next()
  if (next.done) throw new FormatError('holds no audio. Record or export it again.')
  let framesRead = 0

  function progress(): number | undefined {
    if (frameCount) return Math.min(1, framesRead / frameCount)
    if (reader.size === undefined) return undefined
    return Math.min(1, stream.fractionRead?.() ?? reader.position / reader.size)
  }

  async function close(): Promise<void> {
    await iterator.return?.()
    await reader.close()
  }

  async function* blocks(): AsyncGenerator<Float32Array[]> {
    try {
      for (; !next.done; next = await iterator.next()) {
        framesRead += next.value[0].length
        checkLength(framesRead, sampleRateHz)
        yield inputChannel === undefined ? next.value : [next.value[inputChannel - 1]]
        onProgress?.(progress())
      }
      for (const problem of problems) onWarning?.(`${name} ${problem}`)
    } catch (error) {
      throw explain(name, error)
    } finally {
      await close()
    }
  }

  async function* monoBlocks(): AsyncGenerator<Float32Array> {
    const mixer = channelCount > 1 ? new MonoMixer(channelCount) : undefined
    for await (const channels of blocks()) {
      mixer?.process(channels, channels[0])
      yield channels[0]
    }
  }

  const loopFits = loop && loop.startFrame < loop.endFrame && loop.endFrame <= (frameCount ?? Infinity)
  return {
    name, sampleRateHz, channelCount, frameCount, blocks, monoBlocks, close,
    loop: loopFits ? loop : undefined,
  }
}
