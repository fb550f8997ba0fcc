// What `render` learns from a whole take before it plays it: the singer's level and range, and the notes themselves.
import { clamp, median } from '../dsp/math.js'
import { octaveFor } from '../instrument/range.js'
import { NO_NOTES } from '../music/scale.js'
import { partOf } from '../player/part.js'
import { heldPitch, withKey } from '../score/notes.js'
import type { Track } from '../score/score.js'
import { singerOffsets } from '../score/tuning.js'
import { FrameReader } from '../voice/frame-reader.js'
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
/** Enough to put a singer who lies between the keys on one side throughout, and never a note far from what was sung. */
const MOST_LEAN_SEMITONES = 0.15

/** Lets the singer's own tuning decide the notes that lie between two keys. */
function leaning(track: Track): Track {
  const lean = clamp(singerOffsets(track.notes, NO_NOTES, false).at(0) ?? 0, -MOST_LEAN_SEMITONES, MOST_LEAN_SEMITONES)
  const notes = track.notes.map((note) => {
    const key = Math.round(heldPitch(note) - lean)
    return withKey(note, key, heldPitch(note) - key)
  })
  return { ...track, notes }
}

async function surveyLevels(
  blocks: Blocks, sampleRateHz: number, settings: Settings,
): Promise<SingerLevels | undefined> {
  const survey = new LevelSurvey()
  const reader = new FrameReader(sampleRateHz, voiceSetup(settings))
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

/**
 * Reads a take once or twice, and gives its performance with hindsight. At an inflection below 1, with a kit, or when
 * the singer is to be brought into tune, that is played from the take's Score.
 * @param read Gives the take from its start, in mono.
 */
export async function planTake(
  read: () => Blocks | Promise<Blocks>, sampleRateHz: number, performance: TakePerformance,
  options: PlanOptions = {},
): Promise<TakePerformance> {
  const { settings, lineup } = performance
  const singer = performance.singer ?? (await surveyLevels(await read(), sampleRateHz, settings))
  const { follow = null } = options
  const kit = settings.kitMode === 'notes' ? undefined : performance.kit
  const playsScore = settings.inflection < 1 || follow !== null || kit !== undefined
  if (!playsScore && settings.octave !== 'auto') return { ...performance, singer }

  const { scoreTake } = await import('./transcribe.js')
  const scoring = { ...settings, ...options, follow, singer, kit, bendRangeSemitones: ORNAMENT_SEMITONES }
  const [track, drums] = (await scoreTake(await read(), sampleRateHz, scoring)).score.tracks
  const fits = settings.octave === 'auto' && track.notes.length > 0
  const octave = fits ? octaveFor(lineup.lead, median(track.notes.map(heldPitch))) : settings.octave
  return {
    ...performance,
    singer,
    settings: { ...settings, octave: typeof octave === 'number' ? octave : lineup.lead.drive.octave },
    hits: kit && drums.notes,
    part: playsScore ? partOf(follow === null ? leaning(track) : track, 1) : undefined,
  }
}
