import { statSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { basename } from 'node:path'
import { mean } from '../dsp/math.js'
import { UserError, messageOf } from '../errors.js'
import type { ByteReader } from '../formats/audio/byte-reader.js'
import { isFinishedWav } from '../formats/audio/containers/wav.js'
import { type AudioSource, type DecodeOptions, decodeAudio } from '../formats/audio/decode.js'
import { inputName, openInput } from '../node/audio-files/input.js'
import type { Converter, Helper, Reporter } from './batch-helper.js'
import { type BatchRequest, type Conversion, listInputs, planBatch } from './batch-plan.js'
import { tell } from './messages.js'
import { Progress } from './progress.js'

/** Each process holds its own instrument and buffers, so a large machine does not get one for every core. */
const MOST_PROCESSES = 8
/** Less audio than this is converted before a helper could start. */
const BYTES_WORTH_A_HELPER = 2 ** 20
const HELPER_VARIABLE = 'SCATSYNTH_BATCH_HELPER'
/** Enough for any format's signature. */
const START_BYTES = 64

/** An input that is open and not yet read. */
export interface InputFile {
  /** The path, or "standard input". */
  name: string
  /** Its first bytes, by which to know its format. */
  start: Uint8Array
  /** It is a pipe of no stated length, as from a microphone. */
  mayNeverEnd: boolean
  /** All of it, unless it is larger than this. */
  bytes: (largestBytes: number) => Promise<Uint8Array>
  /** Call it first if `audio` will be called more than once. It copies a pipe to a temporary file. */
  keep: () => Promise<void>
  /** The audio from its start. Reading it moves the progress bar between these fractions. */
  audio: (fromFraction?: number, toFraction?: number) => Promise<AudioSource>
}

export interface FileJob extends Conversion {
  /** The input, which is closed after the job. */
  file: InputFile
  /** Print a line for the user. With several inputs it starts with this one's name. */
  tell: (message: string) => void
  warn: (message: string) => void
  /** Moves the progress bar, for work that does not read `file`. */
  progress: (fraction: number) => void
}

export interface Job extends FileJob {
  source: AudioSource
}

function inputFile(reader: ByteReader, name: string, start: Uint8Array, options: DecodeOptions): InputFile {
  const warnings = new Set<string>()
  const onWarning = (message: string): void => {
    if (!warnings.has(message)) options.onWarning?.(message)
    warnings.add(message)
  }
  return {
    name,
    start,
    mayNeverEnd: reader.size === undefined && !isFinishedWav(start),
    async bytes(largestBytes) {
      const bytes = await reader.read(largestBytes + 1)
      if (bytes.length <= largestBytes) return bytes
      throw new UserError(`${name} is over the ${largestBytes / 2 ** 20} MiB that such a file may have. Split it.`)
    },
    keep: () => reader.makeSeekable(),
    audio: (from = 0, to = 1) => decodeAudio(reader.size === undefined ? reader : reader.fork(), name, {
      ...options,
      onWarning,
      onProgress: (done) => options.onProgress?.(done === undefined ? undefined : from + done * (to - from)),
    }),
  }
}

function converter(
  work: (job: FileJob) => Promise<void>, several: boolean, { inputChannel, otherKinds }: BatchRequest,
): Converter {
  return async (conversion, reporter) => {
    const about = several ? `${conversion.input}: ` : ''
    const warn = (message: string): void => reporter.tell(`scatsynth: warning: ${message}`)
    const reader = await openInput(conversion.input)
    try {
      const options = { inputChannel, otherKinds, onWarning: warn, onProgress: reporter.progress }
      await work({
        ...conversion,
        file: inputFile(reader, inputName(conversion.input), await reader.peek(START_BYTES), options),
        tell: (message) => reporter.tell(about + message),
        warn: (message) => warn(about + message),
        progress: reporter.progress,
      })
    } finally {
      await reader.close()
    }
  }
}

function reporterFor(progress: Progress, onFraction: Reporter['progress']): Reporter {
  return {
    progress: onFraction,
    tell: (line) => {
      progress.clear()
      tell(line)
    },
  }
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size
  } catch {
    return 0
  }
}

async function startHelpers(conversions: Conversion[]): Promise<Helper[]> {
  const bytes = conversions.reduce((sum, { input }) => sum + sizeOf(input), 0)
  // A shell's <(...) arrives as /dev/fd/N, which is open only in this process.
  if (bytes < BYTES_WORTH_A_HELPER || conversions.some(({ input }) => input.startsWith('/dev/'))) return []
  const { Helper } = await import('./batch-helper.js')
  const length = Math.min(availableParallelism(), MOST_PROCESSES, conversions.length) - 1
  return Array.from({ length }, () => new Helper(HELPER_VARIABLE))
}

async function convertAll(conversions: Conversion[], convertHere: Converter, progress: Progress): Promise<void> {
  const fractions = new Float64Array(conversions.length)
  let next = 0, failures = 0
  const takeTurns = async (convert: Converter, able = (): boolean => true): Promise<void> => {
    while (next < conversions.length && able()) {
      const index = next++
      const reporter = reporterFor(progress, (fraction = 0) => {
        fractions[index] = fraction
        progress.update(mean(fractions), basename(conversions[index].input))
      })
      await convert(conversions[index], reporter).catch((error) => {
        failures++
        const cause = error instanceof UserError ? '' : `${conversions[index].input}: unexpected failure: `
        reporter.tell(`scatsynth: ${cause}${messageOf(error)}`)
      })
      reporter.progress(1)
    }
  }
  const helpers = await startHelpers(conversions)
  const helping = helpers.map(async (helper) => {
    if (await helper.ready) await takeTurns(helper.convert, () => helper.alive)
    helper.stop()
  })
  await takeTurns(convertHere)
  for (const helper of helpers) if (!helper.busy) helper.stop()
  await Promise.all(helping)
  if (failures > 0) throw new UserError(`${failures} of ${conversions.length} files failed; the reasons are above.`)
}

/**
 * Runs `work` on each input of a command, on all the cores, and goes on past a bad file. The other cores run the same
 * command line again up to this call, so a command does nothing before it that must happen only once.
 */
export async function runFileBatch(request: BatchRequest, work: (job: FileJob) => Promise<void>): Promise<void> {
  const inputs = listInputs(request)
  const convert = converter(work, inputs.length > 1, request)
  if (process.env[HELPER_VARIABLE] && process.send) return (await import('./batch-helper.js')).serveParent(convert)
  const conversions = await planBatch(request, inputs)
  const progress = new Progress(
    conversions.length > 1 ? `${conversions.length} files:` : basename(conversions[0].input),
  )
  try {
    if (conversions.length > 1) await convertAll(conversions, convert, progress)
    else await convert(conversions[0], reporterFor(progress, (fraction) => progress.update(fraction)))
  } finally {
    progress.clear()
  }
}

/** `runFileBatch`, for a command whose inputs are all recordings. */
export function runBatch(request: BatchRequest, work: (job: Job) => Promise<void>): Promise<void> {
  return runFileBatch(request, async (job) => work({ ...job, source: await job.file.audio() }))
}
