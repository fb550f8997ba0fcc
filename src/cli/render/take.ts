import { channelCountOf } from '../../engine/lineup.js'
import { Renderer, type TakePerformance } from '../../engine/renderer.js'
import { type PlanOptions, type TakePlan, planTake } from '../../engine/take-plan.js'
import { UserError } from '../../errors.js'
import type { FileJob } from '../batch.js'
import { noPulseError, pulseRemark, tuningRemark } from '../midi/report.js'
import { rangeAdvice } from '../range-advice.js'
import type { RenderOptions } from './options.js'
import { writeBlocks } from './write-blocks.js'

/** The share of the progress bar that each reading before the last one has. */
const PLANNING_SHARE = 0.15

export async function renderTake(
  { file, output, tell, warn }: FileJob, given: TakePerformance, planning: PlanOptions, options: RenderOptions,
): Promise<void> {
  if (!given.asLive) await file.keep()
  let source = await file.audio(0, given.asLive ? 1 : PLANNING_SHARE)
  const { sampleRateHz } = source
  if (options.track !== undefined || (options.rate ?? sampleRateHz) !== sampleRateHz) {
    throw new UserError(`${file.name} is a recording, and keeps its rate. --track and --rate are for MIDI files.`)
  }
  let readings = 0
  const read = async (isLast: boolean): Promise<AsyncIterable<Float32Array>> => {
    const from = PLANNING_SHARE * readings++
    if (from > 0) source = await file.audio(from, isLast ? 1 : from + PLANNING_SHARE)
    return source.monoBlocks()
  }
  const performance: TakePlan = given.asLive ? given : await planTake(() => read(false), sampleRateHz, given, planning)
  const { settings, lineup, arrangement } = performance
  if (arrangement?.findings.lacksPulse) throw noPulseError(file.name)
  const channelCount = channelCountOf(settings)
  const renderer = new Renderer(sampleRateHz, performance, channelCount)
  async function* played(): AsyncGenerator<Float32Array[]> {
    for await (const block of await read(true)) yield renderer.process(block)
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
  const advice = rangeAdvice(renderer.sungRange, lineup.lead, settings.octave ?? lineup.lead.drive.octave)
  if (advice !== undefined) tell(advice)
}
