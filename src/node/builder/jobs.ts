// The builder's passes over a recording that is in a file or a bank. What they take and give can cross between threads.
import { type Analysed, type JobOrder, type Surveyed, analyzeRecording, surveyRecording } from '../../builder/jobs.js'
import { type RecordingStream, Reel } from '../../builder/reel.js'
import type { LoopedSound, Region } from '../../builder/sources/recording.js'
import { UserError, messageOf } from '../../errors.js'
import { decodeAudio } from '../../formats/audio/decode.js'
import { openInput } from '../audio-files/input.js'
import type { ListedRecording } from './listing.js'

export interface JobInput {
  file: string
  /** A path's bytes, or a bank's sample. */
  audio: Uint8Array | LoopedSound
  regions?: Region[]
}

/** A bank's samples reach here unchecked. */
const [LOWEST_RATE_HZ, HIGHEST_RATE_HZ] = [4000, 768000]

export function inputOf({ file, path, regions, decode }: ListedRecording): JobInput {
  return { file, regions, audio: decode?.() ?? new Uint8Array(path) }
}

/** A reader's complaint as a clause, without its advice, which is for someone who wanted that one file. */
export function reasonOf(error: unknown, file: string): string {
  const message = messageOf(error).replace(/^Cannot read .*?: /, '')
  return (message.startsWith(`${file} `) ? `it${message.slice(file.length)}` : message).replace(/\. .*|\.$/, '')
}

async function streamOf({ file, audio }: JobInput, onWarning?: (message: string) => void): Promise<RecordingStream> {
  if (audio instanceof Uint8Array) return decodeAudio(await openInput(Buffer.from(audio)), file, { onWarning })
  if (audio.samples.length > 0 && audio.sampleRateHz >= LOWEST_RATE_HZ && audio.sampleRateHz <= HIGHEST_RATE_HZ) {
    return { sampleRateHz: audio.sampleRateHz, channelCount: 1, blocks: () => [[audio.samples]] }
  }
  throw new UserError(`${file} is empty, or its sample rate is out of range.`)
}

/** Opens a recording for the length of `use`. */
export async function withReel<Result>(
  input: JobInput, use: (reel: Reel) => Promise<Result>, onWarning?: (message: string) => void,
): Promise<Result> {
  const reel = new Reel(await streamOf(input, onWarning), input.regions)
  return use(reel).finally(() => reel.close())
}

/** Each gives its results to `emit` one by one, so that none has to wait in memory. */
export const jobs = {
  async survey(input: JobInput, emit: (surveyed: Surveyed) => void): Promise<void> {
    const warnings: string[] = []
    const surveying = withReel(input, (reel) => surveyRecording(reel, input.regions), (line) => warnings.push(line))
    // One broken file must not stop a library.
    const found = await surveying.catch((error) => ({ notes: [], reason: reasonOf(error, input.file), seconds: 0 }))
    emit({ ...found, warnings })
  },

  analyze(input: JobInput & { orders: JobOrder[] }, emit: (result: [number, Analysed]) => void): Promise<void> {
    return withReel(input, async (reel) => {
      for await (const result of analyzeRecording(reel, input.orders)) emit(result)
    })
  },
}

export type Jobs = typeof jobs
