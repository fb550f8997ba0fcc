// A sound between two sounds: matched in time and in pitch, interpolated as spectrograms, and turned back into sound.
import { clamp, nextPowerOfTwo } from '../../dsp/math.js'
import { resample } from '../../dsp/resample.js'
import { dbToGain } from '../../dsp/units.js'
import { FRAME_SECONDS, curveAt, pitchQuantile } from '../pitch/track.js'
import { type Report, SILENTLY, stage } from '../progress.js'
import type { Alignment } from '../settings.js'
import type { Audio, Take } from '../take.js'
import { presenceOf } from './features.js'
import { FrameMixer, type FramePlan, type Method, type Side } from './frame-mixer.js'
import { Inverter, OVERLAP } from './inverter.js'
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

/** The borrowed phases start so near that more rounds change little, and make a voice no clearer. */
const INVERSION_ITERATIONS = 2

type Pair = readonly [Take, Take]

/** One pass, ready to be rendered. */
interface Job {
  sounds: readonly Float32Array[][]
  framing: Framing
  method: Method
  planAt: (seconds: number) => FramePlan
}

/** The result has the higher of the two sample rates, and the larger number of channels. */
export function morph(first: Take, second: Take, options: MorphOptions, report: Report = SILENTLY): Audio {
  const { passes, alignment, method } = options
  const takes: Pair = [first, second], sampleRateHz = Math.max(first.sampleRateHz, second.sampleRateHz)
  const matches = alignTakes(first, second, alignment)
  const timelines = passes.map((pass) => new Timeline(matches, pass))
  const lengths = timelines.map(({ seconds }) => Math.max(1, Math.round(seconds * sampleRateHz)))
  const channelCount = Math.max(first.channels.length, second.channels.length), plan = planner(takes)
  const sounds = takes.map((take) => {
    const channels = take.channels.length === channelCount ? take.channels : [take.mono]
    return channels.map((samples) => resample({ samples, sampleRateHz: take.sampleRateHz }, sampleRateHz).samples)
  })
  const totalLength = lengths.reduce((sum, length) => sum + length)
  const channels = Array.from({ length: channelCount }, () => new Float32Array(totalLength))
  for (let pass = 0, start = 0; pass < passes.length; start += lengths[pass++]) {
    const framing = chooseFraming(takes, passes[pass], sampleRateHz), end = start + lengths[pass]
    const job = { sounds, framing, method, planAt: (seconds: number) => plan(timelines[pass].at(seconds)) }
    const outputs = channels.map((channel) => channel.subarray(start, end))
    render(job, outputs, stage(report, start / totalLength, end / totalLength))
  }
  return { sampleRateHz, channels }
}

/** The shortest window that parts the harmonics of the morph's low notes, since a longer one blurs attacks. */
function chooseFraming(takes: Pair, pass: Pass, sampleRateHz: number): Framing {
  const [fromHz, toHz] = takes.map((take) => pitchQuantile(take, 0.05))
  const lowHz = Math.min(...pass.map((amount) => (fromHz || toHz) ** (1 - amount) * (toHz || fromHz) ** amount))
  const seconds = Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / lowHz || 0)
  const hopSamples = Math.ceil((seconds * sampleRateHz) / OVERLAP), windowSamples = OVERLAP * hopSamples
  return { sampleRateHz, windowSamples, hopSamples, fftSize: nextPowerOfTwo(windowSamples + 2) }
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

function render({ sounds, framing, method, planAt }: Job, outputs: readonly Float32Array[], report: Report): void {
  const { sampleRateHz, hopSamples, windowSamples } = framing, { length } = outputs[0]
  const inverters = outputs.map(() => new Inverter(framing, INVERSION_ITERATIONS))
  const mixer = new FrameMixer(sounds, inverters, framing, method)
  const delaySamples = windowSamples / 2 + inverters[0].heldFrames * hopSamples
  for (let centre = -windowSamples / 2; centre - delaySamples < length; centre += hopSamples) {
    const start = centre - delaySamples
    report(Math.max(0, start) / length)
    mixer.process(planAt(centre / sampleRateHz))
    inverters.forEach((inverter, channel) => {
      const finished = inverter.process()
      if (start >= 0) outputs[channel].set(finished.subarray(0, length - start), start)
    })
  }
}
