import { clamp, mix, nextPowerOfTwo } from '../../dsp/math.js'
import { type Sound, joinSamples } from '../../dsp/sound.js'
import { STEP_SECONDS } from './curves.js'

/** A note resampled so that every period is the same whole number of samples. */
export interface SteadyNote extends Sound {
  pitchHz: number
  /** A power of two, which puts every harmonic on an FFT bin. */
  periodSamples: number
  /** The sample at t = 0. It is a whole number of periods in. */
  origin: number
  /** The highest frequency that the recording can hold. */
  topHz: number
  /** The steadied time of an instant of the recording. */
  timeOf(recordingSeconds: number): number
}

/** Kept on both sides of the note, for the windows that reach past its ends. */
const MARGIN_PERIODS = 4
const MARGIN_SECONDS = 0.03
/** Flat to 0.8 of the Nyquist frequency, with images 70 dB down. */
const TAPS = 24
const FRACTIONS = 2048
const SINC = Float32Array.from({ length: (FRACTIONS + 1) * TAPS }, (_, i) => {
  const x = (i % TAPS) - (TAPS / 2 - 1) - Math.floor(i / TAPS) / FRACTIONS
  const blackman = 0.42 + 0.5 * Math.cos((2 * Math.PI * x) / TAPS) + 0.08 * Math.cos((4 * Math.PI * x) / TAPS)
  return x === 0 ? 1 : (blackman * Math.sin(Math.PI * x)) / (Math.PI * x)
})

/** Reads the recording faster where it is flat and slower where it is sharp, which takes out vibrato and glide. */
export function steady(
  sound: Sound,
  trackHz: Float32Array,
  pitchHz: number,
  fromSeconds: number,
  toSeconds: number,
): SteadyNote {
  const periodSamples = nextPowerOfTwo(sound.sampleRateHz / pitchHz)
  const sampleRateHz = periodSamples * pitchHz
  const cycles = new Float64Array(trackHz.length)
  for (let step = 1; step < cycles.length; step++) {
    cycles[step] = cycles[step - 1] + (STEP_SECONDS * (trackHz[step - 1] + trackHz[step])) / 2
  }
  const cyclesAt = (seconds: number): number => {
    const step = clamp(Math.floor(seconds / STEP_SECONDS), 0, cycles.length - 2)
    return mix(cycles[step], cycles[step + 1], seconds / STEP_SECONDS - step)
  }
  const timeOf = (seconds: number): number => (cyclesAt(seconds) - cyclesAt(fromSeconds)) / pitchHz

  const origin = periodSamples * Math.max(MARGIN_PERIODS, Math.ceil(MARGIN_SECONDS * pitchHz))
  const samples = new Float32Array(2 * origin + Math.ceil(timeOf(toSeconds) * sampleRateHz))
  const firstCycle = cyclesAt(fromSeconds) - origin / periodSamples
  const padded = joinSamples([new Float32Array(TAPS), sound.samples, new Float32Array(TAPS)])
  const stepSamples = STEP_SECONDS * sound.sampleRateHz
  for (let n = 0, step = 0; n < samples.length; n++) {
    const cycle = firstCycle + n / periodSamples
    while (step + 2 < cycles.length && cycles[step + 1] <= cycle) step++
    samples[n] = sampleAt(padded, (step + (cycle - cycles[step]) / (cycles[step + 1] - cycles[step])) * stepSamples)
  }
  return { samples, sampleRateHz, pitchHz, periodSamples, origin, topHz: sound.sampleRateHz / 2, timeOf }
}

/** @param padded With `TAPS` zeros at each end, which `position` does not count. */
function sampleAt(padded: Float32Array, position: number): number {
  const whole = Math.floor(position)
  const first = whole + TAPS / 2 + 1
  const row = Math.round((position - whole) * FRACTIONS) * TAPS
  if (first < 0 || first + TAPS > padded.length) return 0
  // Two sums, so that each addition need not wait for the last.
  let even = 0
  let odd = 0
  for (let tap = 0; tap < TAPS; tap += 4) {
    even += SINC[row + tap] * padded[first + tap] + SINC[row + tap + 2] * padded[first + tap + 2]
    odd += SINC[row + tap + 1] * padded[first + tap + 1] + SINC[row + tap + 3] * padded[first + tap + 3]
  }
  return even + odd
}
