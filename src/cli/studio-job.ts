// What blend, morph and vowel share: reading whole recordings, the progress bar, and writing the result and its
// picture.
import { mixToMono } from '../dsp/mono-mixer.js'
import { UsageError } from '../errors.js'
import { checkChannel } from '../formats/audio/decode.js'
import { inputName } from '../node/audio-files/input.js'
import { readAudio } from '../node/audio-files/read.js'
import { WavWriter } from '../node/audio-files/wav-writer.js'
import { STANDARD_STREAM, ignoreReaderLeft } from '../node/files/file-error.js'
import { OutputFile, fileIdentity, refuseOverwrite } from '../node/files/output.js'
import { type Report, stage } from '../studio/progress.js'
import { type Audio, type Take, analyzeTake } from '../studio/take.js'
import { warn } from './messages.js'
import { checkOutput, refuseUnpiped } from './path-checks.js'
import { Progress } from './progress.js'

export interface StudioOptions {
  output: string
  plot?: string
  /** Applies to the inputs that have several channels. */
  inputChannel?: number
}

export interface StudioJob extends StudioOptions {
  /** The command, for the progress bar and the picture. */
  title: string
  /** The first two are the sources, which the picture shows. */
  inputs: readonly string[]
}

/** Whole recordings are held in memory, several times over. */
export const LONGEST_SECONDS = 20 * 60
const READING_SHARE = 0.2
const BLOCK_SAMPLES = 1 << 16
const PLOT_TOP_HZ = 6000

export async function runStudioJob(job: StudioJob, work: (takes: Take[], report: Report) => Audio): Promise<void> {
  checkPaths(job)
  const progress = new Progress(job.title), report: Report = (fraction) => progress.update(fraction)
  const onWarning = (message: string): void => {
    progress.clear()
    warn(message)
  }
  // Opened first, so that a picture that cannot be written stops the job before there is any output.
  const picture = job.plot === undefined ? undefined : await OutputFile.create(job.plot)
  try {
    const inputShare = READING_SHARE / job.inputs.length
    const takes = (await readInputs(job, onWarning)).map((audio, index) =>
      analyzeTake(inputName(job.inputs[index]), audio, stage(report, index * inputShare, (index + 1) * inputShare)))
    const result = work(takes, stage(report, READING_SHARE, 1))
    progress.clear()
    await picture?.write(await draw(job, takes.slice(0, 2), result))
    await writeResult(job.output, result).catch(ignoreReaderLeft)
    await picture?.commit()
  } finally {
    progress.clear()
    await picture?.abort()
  }
}

async function readInputs({ inputs, inputChannel }: StudioJob, onWarning: (message: string) => void): Promise<Audio[]> {
  const recordings: Audio[] = []
  for (const path of inputs) recordings.push(await readAudio(path, { longestSeconds: LONGEST_SECONDS, onWarning }))
  if (inputChannel === undefined) return recordings
  const areAllMono = recordings.every(({ channels }) => channels.length === 1)
  return recordings.map(({ channels, sampleRateHz }, index) => {
    if (channels.length === 1 && !areAllMono) return { channels, sampleRateHz }
    checkChannel(inputName(inputs[index]), channels.length, inputChannel)
    return { channels: [channels[inputChannel - 1]], sampleRateHz }
  })
}

function checkPaths({ inputs, output, plot }: StudioJob): void {
  if (inputs.filter((path) => path === STANDARD_STREAM).length > 1) {
    throw new UsageError('Only one input can be -. Name a file for the other.')
  }
  refuseUnpiped(inputs)
  refuseOverwrite(output, inputs)
  checkOutput('-o', output, '.wav')
  if (plot === undefined) return
  refuseOverwrite(plot, inputs)
  if (fileIdentity(plot) === fileIdentity(output)) {
    throw new UsageError(`--plot and -o both name ${output}. Give each its own file.`)
  }
  checkOutput('--plot', plot, '.png')
}

async function draw({ title, output }: StudioJob, sources: readonly Take[], result: Audio): Promise<Uint8Array> {
  const { Spectrogram, encodeFigure } = await import('../formats/plot/figure.js')
  const shown = [...sources, { name: output, mono: mixToMono(result.channels), sampleRateHz: result.sampleRateHz }]
  const panels = shown.map(({ name, mono, sampleRateHz }) => ({
    label: `${name} (Hz)`,
    range: [0, PLOT_TOP_HZ] as const,
    spectrogram: Spectrogram.of({ samples: mono, sampleRateHz }),
  }))
  return encodeFigure({ title: `scatsynth ${title}: the sources, and then the result`, panels })
}

/** Writes 24-bit samples, unless that would clip: a new timbre at the same level can have higher peaks. */
async function writeResult(path: string, { channels, sampleRateHz }: Audio): Promise<void> {
  const isOver = channels.some((channel) => channel.some((sample) => sample > 1 || sample < -1))
  const format = isOver ? 'float32' : 'int24'
  const writer = await WavWriter.create(path, { sampleRateHz, channelCount: channels.length, format })
  try {
    for (let from = 0; from < channels[0].length; from += BLOCK_SAMPLES) {
      await writer.write(channels.map((channel) => channel.subarray(from, from + BLOCK_SAMPLES)))
    }
    await writer.commit()
  } finally {
    await writer.abort()
  }
  if (isOver) warn(`${path} peaks above full scale, so it is in floating point. Turn it down before playing it.`)
}
