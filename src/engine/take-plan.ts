// What `render` learns from a whole take before it plays it: the singer's level and range, and the notes themselves.
import { octaveFor } from '../instrument/range.js'
import { partOf } from '../player/part.js'
import type { Arrangement } from '../score/arrange.js'
import { FrameReader } from '../voice/frame-reader.js'
import { dynamicsOn } from '../voice/level/dynamics.js'
import { LevelSurvey } from '../voice/level/survey.js'
import { type SingerLevels, voiceSetup } from '../voice/setup.js'
import type { TakePerformance } from './renderer.js'
import type { Settings } from './settings.js'
import type { TakeOptions } from './transcribe.js'

type Blocks = AsyncIterable<Float32Array> | Iterable<Float32Array>

export type PlanOptions = Pick<TakeOptions, 'follow' | 'chart' | 'bpm' | 'downbeatSeconds' | 'meter'>

/** The survey hears all of a take's opening and then a sample of it, so that it adds little to a long one's time. */
const OPENING_SECONDS = 15
const EXCERPT_SECONDS = 1
const EXCERPT_EVERY_SECONDS = 12
/** A fall or a doit of up to an octave stays part of its note. */
const ORNAMENT_SEMITONES = 12

async function surveyLevels(
  blocks: Blocks, sampleRateHz: number, settings: Settings,
): Promise<SingerLevels | undefined> {
  const survey = new LevelSurvey()
  const reader = new FrameReader(sampleRateHz, voiceSetup(settings), { hearsTimbre: false })
  const stepSamples = Math.round(EXCERPT_SECONDS * sampleRateHz)
  let position = 0
  // The opening lasts until something has been sung in it.
  let openingSteps = OPENING_SECONDS / EXCERPT_SECONDS
  for await (const block of blocks) {
    for (let from = 0, count; from < block.length; from += count, position += count) {
      const step = Math.floor(position / stepSamples)
      count = Math.min(block.length - from, (step + 1) * stepSamples - position)
      if (step === openingSteps && survey.levels === undefined) openingSteps += OPENING_SECONDS / EXCERPT_SECONDS
      const isHeard = step < openingSteps || step % (EXCERPT_EVERY_SECONDS / EXCERPT_SECONDS) === 0
      if (isHeard) reader.read(block.subarray(from, from + count), (frame) => survey.add(frame))
    }
  }
  return survey.levels
}

export interface TakePlan extends TakePerformance {
  /** What finding the take's notes showed, if they were needed. */
  arrangement?: Arrangement
}

/**
 * Reads a take once or twice, and gives its performance with hindsight. At an inflection below 1, with a kit, or when
 * the singer is to be brought into tune, that is played from the take's Score, which has the keys that `midi` writes.
 * @param read Gives the take from its start, in mono.
 */
export async function planTake(
  read: () => Blocks | Promise<Blocks>, sampleRateHz: number, performance: TakePerformance,
  options: PlanOptions = {},
): Promise<TakePlan> {
  const { settings, lineup } = performance
  const singer = performance.singer ?? (await surveyLevels(await read(), sampleRateHz, settings))
  const { follow = null, bpm } = options
  const kit = settings.kitMode === 'notes' ? undefined : performance.kit
  const playsScore = settings.inflection < 1 || follow !== null || kit !== undefined
  if (!playsScore && settings.octave !== 'auto' && bpm !== 'auto') return { ...performance, singer }

  const { scoreTake } = await import('./transcribe.js')
  const dynamicsOf = singer && ((levelDb: number): number => dynamicsOn(singer.softDb, singer.loudDb, levelDb))
  const scoring = { ...settings, ...options, follow, singer, dynamicsOf, kit, bendRangeSemitones: ORNAMENT_SEMITONES }
  const { score, findings, changes } = await scoreTake(await read(), sampleRateHz, scoring)
  const [track, drums] = score.tracks
  const octave = settings.octave === 'auto' ? octaveFor(lineup.lead, track.notes) : settings.octave
  return {
    ...performance,
    singer,
    settings: { ...settings, octave: octave ?? lineup.lead.drive.octave },
    hits: kit && drums.notes,
    part: playsScore ? partOf(track, 1) : undefined,
    tonalityAt: changes && ((seconds) => changes.at(seconds)),
    arrangement: { score, findings },
  }
}
