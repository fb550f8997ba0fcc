import { channelCountOf } from '../../engine/lineup.js'
import { Renderer, type TakePerformance } from '../../engine/renderer.js'
import { type PlanOptions, type TakePlan, planTake } from '../../engine/take-plan.js'
import { UserError } from '../../errors.js'
import { STANDARD_STREAM } from '../../node/files/file-error.js'
import { parseMeter } from '../../score/settings.js'
import { octaveAdvice } from '../../stage/octave-adviser.js'
import type { FileJob } from '../batch.js'
import { noPulseError, pulseRemark, tuningRemark } from '../midi/report.js'
import type { PlacedChart } from './chart.js'
import type { RenderOptions } from './options.js'
import { TakeReader } from './take-reader.js'
import { writeBlocks } from './write-blocks.js'

export async function renderTake(
  job: FileJob, given: TakePerformance, options: RenderOptions & Pick<PlanOptions, 'follow'>, placed?: PlacedChart,
): Promise<void> {
  const { file, output, tell, warn } = job
  const planning = { ...placed, follow: options.follow, chart: placed?.chartIn(parseMeter(placed.meter ?? '')?.count) }
  // The next program would wait for ever, so a pipeline is played as it arrives, unless a flag needs its end.
  const isPipeline = file.mayNeverEnd && output === STANDARD_STREAM && !planning.follow && planning.bpm !== 'auto'
  const isPlanned = !given.asLive && !isPipeline
  const take = await TakeReader.open(job, isPlanned)
  const { sampleRateHz } = take
  if (options.track !== undefined || (options.rate ?? sampleRateHz) !== sampleRateHz) {
    throw new UserError(`${file.name} is a recording, and keeps its rate. --track and --rate are for MIDI files.`)
  }
  const read = (): AsyncIterable<Float32Array> => take.read(false)
  const performance: TakePlan = isPlanned ? await planTake(read, sampleRateHz, given, planning) : given
  const { settings, lineup, arrangement } = performance
  if (arrangement?.findings.lacksPulse) throw noPulseError(file.name)
  const channelCount = channelCountOf(settings)
  const tonalityAt = performance.tonalityAt ?? (placed && (await import('./chart.js')).tonalityOf(placed, settings))
  const renderer = new Renderer(sampleRateHz, { ...performance, tonalityAt }, channelCount)
  async function* played(): AsyncGenerator<Float32Array[]> {
    for await (const block of take.read(true)) yield renderer.process(block)
    yield renderer.finish()
  }
  const isHeard = await writeBlocks(output, { sampleRateHz, channelCount, format: options.format }, played())
  if (!isHeard) warn('the result is silent. If the voice is faint, raise --sensitivity or lower --gate.')
  const remarks = [
    ...(arrangement && planning.bpm === 'auto' ? [pulseRemark(arrangement.score)] : []),
    ...(arrangement && performance.part ? tuningRemark(arrangement, Boolean(planning.follow)) : []),
  ]
  if (remarks.length > 0) tell(remarks.join('; '))
  // A kick's pitch would count as singing.
  if (given.settings.octave === 'auto' || settings.octave === 'auto' || given.kit) return
  const advice = octaveAdvice(renderer.sungRange, lineup.lead, settings.octave ?? lineup.lead.drive.octave)
  if (advice !== undefined) tell(advice.terminalText)
}
