// What blend, morph and vowel share: reading whole recordings, the progress bar, and writing the result and its
// picture.
import { MonoMixer } from '../dsp/mono-mixer.js'
import { UsageError } from '../errors.js'
import { checkChannel } from '../formats/audio/decode.js'
import { inputName } from '../node/audio-files/input.js'
import { readAudio } from '../node/audio-files/read.js'
import { WavWriter } from '../node/audio-files/wav-writer.js'
import { STANDARD_STREAM, ignoreReaderLeft } from '../node/files/file-error.js'
import { OutputFile, fileIdentity, refuseOverwrite } from '../node/files/output.js'
import { ANALYSIS_RATE_HZ } from '../studio/pitch/salience.js'
import { type Report, stage } from '../studio/progress.js'
import type { Rendering } from '../studio/rendering.js'
import { type Audio, type Take, analyzeTake } from '../studio/take.js'
import { warn } from './messages.js'
import { checkOutput, refuseUnpiped } from './path-checks.js'
import { Progress } from './progress.js'
import { Spool } from './spool.js'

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

/** The recordings are held whole in memory. */
export const LONGEST_SECONDS = 20 * 60
const READING_SHARE = 0.2
const PLOT_TOP_HZ = 6000

export async function runStudioJob(job: StudioJob, work: (takes: Take[], report: Report) => Rendering): Promise<void> {
  checkPaths(job)
  const progress = new Progress(job.title), report: Report = (fraction) => progress.update(fraction)
  const onWarning = (message: string): void => {
    progress.clear()
    warn(message)
  }
  // Opened first, so that a picture that cannot be written stops the job before there is any output.
  const picture = job.plot === undefined ? undefined : await OutputFile.create(job.plot)
  let spool: Spool | undefined
  try {
    const inputShare = READING_SHARE / job.inputs.length
    const takes = (await readInputs(job, onWarning)).map((audio, index) =>
      analyzeTake(inputName(job.inputs[index]), audio, stage(report, index * inputShare, (index + 1) * inputShare)))
    const result = work(takes, stage(report, READING_SHARE, 1))
    spool = await Spool.create(result.channelCount)
    for (const block of result.blocks) await spool.add(block)
    progress.clear()
    await picture?.write(await draw(job, takes.slice(0, 2), result, spool))
    await writeResult(job.output, result, spool).catch(ignoreReaderLeft)
    await picture?.commit()
  } finally {
    progress.clear()
    await spool?.remove()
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

async function draw(
  { title, output }: StudioJob, sources: readonly Take[], result: Rendering, spool: Spool,
): Promise<Uint8Array> {
  const { Spectrogram, encodeFigure } = await import('../formats/plot/figure.js')
  const made = new Spectrogram(result.sampleRateHz), mixer = new MonoMixer(result.channelCount)
  for await (const block of spool.blocks()) {
    mixer.process(block, block[0])
    made.add(block[0])
  }
  const shown = sources.map(({ name, narrow }) =>
    ({ name, spectrogram: Spectrogram.of({ samples: narrow, sampleRateHz: ANALYSIS_RATE_HZ }) }))
  const panels = [...shown, { name: output, spectrogram: made }].map(({ name, spectrogram }) =>
    ({ label: `${name} (Hz)`, range: [0, PLOT_TOP_HZ] as const, spectrogram }))
  return encodeFigure({ title: `scatsynth ${title}: the sources, and then the result`, panels })
}

/** Writes 24-bit samples, unless that would clip: a new timbre at the same level can have higher peaks. */
async function writeResult(path: string, { channelCount, sampleRateHz }: Rendering, spool: Spool): Promise<void> {
  const { isOver } = spool
  const writer = await WavWriter.create(path, { sampleRateHz, channelCount, format: isOver ? 'float32' : 'int24' })
  try {
    for await (const block of spool.blocks()) await writer.write(block)
    await writer.commit()
  } finally {
    await writer.abort()
  }
  if (isOver) warn(`${path} peaks above full scale, so it is in floating point. Turn it down before playing it.`)
}
