// A sound between two sounds: matched in time and in pitch, interpolated as spectrograms, and turned back into sound.
import { clamp, nextPowerOfTwo } from '../../dsp/math.js'
import { mixToMono } from '../../dsp/mono-mixer.js'
import { resample } from '../../dsp/resample.js'
import { dbToGain } from '../../dsp/units.js'
import { FRAME_SECONDS, curveAt, pitchQuantile } from '../pitch/track.js'
import { type Report, SILENTLY, stage } from '../progress.js'
import { BLOCK_SAMPLES, type Rendering } from '../rendering.js'
import type { Alignment } from '../settings.js'
import type { Take } from '../take.js'
import { presenceOf } from './features.js'
import { FrameMixer, type FramePlan, type Method, type Side } from './frame-mixer.js'
import { OVERLAP } from './inverter.js'
import { SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS } from './smooth-spectrum.js'
import type { Framing } from './source.js'
import { type Moment, type Pass, Timeline, alignTakes } from './timeline.js'

export interface MorphOptions {
  /** Played one after another. */
  passes: readonly Pass[]
  alignment: Alignment
  method: Method
}

/** Keeps a weight defined where both sounds rest. */
const LEAST_PRESENCE = 0.01

type Pair = readonly [Take, Take]

/** One pass, ready to be rendered. */
interface Job {
  sounds: readonly Float32Array[][]
  framing: Framing
  method: Method
  planAt: (seconds: number) => FramePlan
}

/** The result has the higher of the two sample rates, and the larger number of channels. */
export function morph(first: Take, second: Take, options: MorphOptions, report: Report = SILENTLY): Rendering {
  const { passes, alignment, method } = options
  const takes: Pair = [first, second], sampleRateHz = Math.max(first.sampleRateHz, second.sampleRateHz)
  const matches = alignTakes(first, second, alignment)
  const timelines = passes.map((pass) => new Timeline(matches, pass))
  const lengths = timelines.map(({ seconds }) => Math.max(1, Math.round(seconds * sampleRateHz)))
  const channelCount = Math.max(first.channels.length, second.channels.length), plan = planner(takes)
  const sounds = takes.map((take) => {
    const channels = take.channels.length === channelCount ? take.channels : [mixToMono(take.channels)]
    return channels.map((samples) => resample({ samples, sampleRateHz: take.sampleRateHz }, sampleRateHz).samples)
  })
  const totalLength = lengths.reduce((sum, length) => sum + length)
  function* blocks(): Generator<Float32Array[]> {
    for (let pass = 0, start = 0; pass < passes.length; start += lengths[pass++]) {
      const framing = chooseFraming(takes, passes[pass], sampleRateHz), end = start + lengths[pass]
      const job = { sounds, framing, method, planAt: (seconds: number) => plan(timelines[pass].at(seconds)) }
      yield* render(job, lengths[pass], stage(report, start / totalLength, end / totalLength))
    }
  }
  return { sampleRateHz, channelCount, blocks: blocks() }
}

/** The shortest window that parts the harmonics of the morph's low notes, since a longer one blurs attacks. */
function chooseFraming(takes: Pair, pass: Pass, sampleRateHz: number): Framing {
  const [fromHz, toHz] = takes.map((take) => pitchQuantile(take, 0.05))
  const lowHz = Math.min(...pass.map((amount) => (fromHz || toHz) ** (1 - amount) * (toHz || fromHz) ** amount))
  const seconds = Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / lowHz || 0)
  const hopSamples = 2 * Math.ceil((seconds * sampleRateHz) / OVERLAP / 2), windowSamples = OVERLAP * hopSamples
  return { sampleRateHz, windowSamples, hopSamples, fftSize: nextPowerOfTwo(windowSamples) }
}

function planner(takes: Pair): (moment: Moment) => FramePlan {
  const isPitched = takes.map(({ voiced }) => voiced.includes(1))
  const sideAt = ({ pitchHz, voiced, levelDb, loudDb }: Take, seconds: number): Side => ({
    seconds,
    pitchHz: curveAt(pitchHz, seconds),
    isVoiced: voiced[clamp(Math.round(seconds / FRAME_SECONDS), 0, voiced.length - 1)] === 1,
    presence: Math.max(LEAST_PRESENCE, presenceOf(curveAt(levelDb, seconds), loudDb)),
    loudPower: dbToGain(loudDb) ** 2,
  })
  return ({ firstSeconds, secondSeconds, amount }) => {
    const sides = [sideAt(takes[0], firstSeconds), sideAt(takes[1], secondSeconds)] as const
    // A sound that never has a pitch takes the other's, which then stays as it is.
    for (const side of [0, 1]) if (!isPitched[side]) sides[side].pitchHz = sides[1 - side].pitchHz
    const weight = (amount * sides[1].presence) / (amount * sides[1].presence + (1 - amount) * sides[0].presence)
    return { sides, amount, weight, pitchHz: sides[0].pitchHz ** (1 - amount) * sides[1].pitchHz ** amount }
  }
}

function* render({ sounds, framing, method, planAt }: Job, length: number, report: Report): Generator<Float32Array[]> {
  const { sampleRateHz, hopSamples, windowSamples } = framing
  const mixer = new FrameMixer(sounds, framing, method), inverters = mixer.frames
  const delaySamples = windowSamples / 2 + inverters[0].heldFrames * hopSamples
  const blockSamples = hopSamples * Math.ceil(BLOCK_SAMPLES / hopSamples)
  const block = inverters.map(() => new Float32Array(blockSamples))
  for (let centre = -windowSamples / 2; centre - delaySamples < length; centre += hopSamples) {
    const start = centre - delaySamples, at = start % blockSamples
    mixer.process(planAt(centre / sampleRateHz))
    const hops = inverters.map((inverter) => inverter.process())
    if (start < 0) continue
    hops.forEach((hop, channel) => block[channel].set(hop, at))
    if (at + hopSamples < blockSamples && start + hopSamples < length) continue
    report(start / length)
    yield block.map((samples) => samples.subarray(0, at + Math.min(hopSamples, length - start)))
  }
}
