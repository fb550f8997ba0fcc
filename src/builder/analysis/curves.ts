import type { Sound } from '../../dsp/sound.js'
import { powerToDb } from '../../dsp/units.js'

/** The step of every curve that is measured along a recording. */
export const STEP_SECONDS = 0.005

/** A level's window for when the pitch is not yet known: longer than the lowest note's period. */
export const LEVEL_SECONDS = 0.045

export const toStep = (seconds: number): number => Math.round(seconds / STEP_SECONDS)

/** The mean over about `width` points around each point. The window is cut short at the ends. */
export function smooth(values: ArrayLike<number>, width: number): Float32Array {
  const reach = Math.max(0, Math.round((width - 1) / 2))
  const sums = new Float64Array(values.length + 1)
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i]
  const result = new Float32Array(values.length)
  for (let i = 0; i < values.length; i++) {
    const from = Math.max(0, i - reach)
    const to = Math.min(values.length, i + reach + 1)
    result[i] = (sums[to] - sums[from]) / (to - from)
  }
  return result
}

/** A triangular window, whose side lobes are low enough to stop a vibrato of any rate above `1 / width`. */
export function smoothTwice(values: ArrayLike<number>, width: number): Float32Array {
  return smooth(smooth(values, width), width)
}

export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i
  return best
}

export function rms(values: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i]
  return Math.sqrt(sum / Math.max(1, values.length))
}

/** The RMS level at each step, over a window centred there. */
export function levelCurveDb({ samples, sampleRateHz }: Sound, windowSeconds: number): Float32Array {
  const stepSamples = STEP_SECONDS * sampleRateHz
  const powers = new Float32Array(Math.max(1, Math.floor(samples.length / stepSamples)))
  for (let step = 0; step < powers.length; step++) {
    const from = Math.max(0, Math.round((step - 0.5) * stepSamples))
    powers[step] = rms(samples.subarray(from, Math.round((step + 0.5) * stepSamples))) ** 2
  }
  return smooth(powers, windowSeconds / STEP_SECONDS).map((power) => powerToDb(Math.max(0, power)))
}

export function excerpt({ samples, sampleRateHz }: Sound, fromSeconds: number, toSeconds: number): Sound {
  const [from, to] = [fromSeconds, toSeconds].map((seconds) => Math.max(0, Math.round(seconds * sampleRateHz)))
  return { samples: samples.subarray(from, to), sampleRateHz }
}

export const secondsOf = ({ samples, sampleRateHz }: Sound): number => samples.length / sampleRateHz

/** A gentle band-pass: two one-pole filters at each edge. An edge of 0 or Infinity is left open. */
export function bandPass({ samples, sampleRateHz }: Sound, lowHz: number, highHz: number): Sound {
  const [low, high] = [lowHz, highHz].map((hz) => 1 - Math.exp((-2 * Math.PI * hz) / sampleRateHz))
  const result = new Float32Array(samples.length)
  let [below1, below2, within1, within2] = [0, 0, 0, 0]
  for (let n = 0; n < samples.length; n++) {
    below1 += low * (samples[n] - below1)
    below2 += low * (samples[n] - below1 - below2)
    within1 += high * (samples[n] - below1 - below2 - within1)
    within2 += high * (within1 - within2)
    result[n] = within2
  }
  return { samples: result, sampleRateHz }
}
