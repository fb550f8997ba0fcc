// The time from the output back to the input, found by playing bursts of noise and looking for each in what is heard.
import { createFft } from '../../dsp/fft.js'
import { median, nextPowerOfTwo } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import type { Sound } from '../../dsp/sound.js'

/** A device's buffers take a moment to settle. */
const LEAD_SECONDS = 1.5
const BURST_COUNT = 5
const BURST_SECONDS = 0.15
const SPACING_SECONDS = 0.4
/** Beyond any Bluetooth headset's. Each burst differs, so a late one is not taken for the next. */
const LONGEST_SECONDS = 1
/** About -25 dB RMS: easy to find, and safe in headphones. */
const BURST_PEAK = 0.1
/** Against the correlation's RMS. Chance reaches about 5, and more where a burst meets another. */
const LEAST_PROMINENCE = 15

export const PROBE_SECONDS = LEAD_SECONDS + BURST_COUNT * SPACING_SECONDS + LONGEST_SECONDS

export interface RoundTrip {
  medianMs: number
  shortestMs: number
  longestMs: number
}

function bursts(sampleRateHz: number): { from: number; samples: Float32Array }[] {
  const random = new Random()
  return Array.from({ length: BURST_COUNT }, (_, index) => ({
    from: Math.round((LEAD_SECONDS + index * SPACING_SECONDS) * sampleRateHz),
    samples: Float32Array.from(
      { length: Math.round(BURST_SECONDS * sampleRateHz) },
      () => BURST_PEAK * random.nextSigned(),
    ),
  }))
}

export function makeProbe(sampleRateHz: number): Float32Array {
  const probe = new Float32Array(Math.round(PROBE_SECONDS * sampleRateHz))
  for (const { from, samples } of bursts(sampleRateHz)) probe.set(samples, from)
  return probe
}

/**
 * How many samples into `heard` the burst starts, if it is there. Only phases are compared, so hum and a dull speaker
 * do no harm.
 */
function findBurst(burst: Float32Array, heard: Float32Array): number | undefined {
  const fft = createFft(nextPowerOfTwo(heard.length + burst.length))
  const { samples, real, imag } = fft
  samples.set(burst)
  fft.forward()
  const [burstReal, burstImag] = [real.slice(), imag.slice()]
  samples.fill(0).set(heard)
  fft.forward()
  for (let bin = 0; bin < real.length; bin++) {
    const crossReal = real[bin] * burstReal[bin] + imag[bin] * burstImag[bin]
    const crossImag = imag[bin] * burstReal[bin] - real[bin] * burstImag[bin]
    const size = Math.hypot(crossReal, crossImag) || 1
    real[bin] = crossReal / size
    imag[bin] = crossImag / size
  }
  fft.inverse()

  let peak = 0
  let power = 0
  for (let lag = 0; lag < heard.length; lag++) {
    power += samples[lag] ** 2 / heard.length
    if (Math.abs(samples[lag]) > Math.abs(samples[peak])) peak = lag
  }
  return Math.abs(samples[peak]) > LEAST_PROMINENCE * Math.sqrt(power) ? peak : undefined
}

/** Undefined unless most of the bursts came back. */
export function measureRoundTrip({ samples, sampleRateHz }: Sound): RoundTrip | undefined {
  const searchedSamples = Math.round((LONGEST_SECONDS + BURST_SECONDS) * sampleRateHz)
  const delaysMs = bursts(sampleRateHz)
    .map((burst) => findBurst(burst.samples, samples.subarray(burst.from, burst.from + searchedSamples)))
    .filter((lag) => lag !== undefined)
    .map((lag) => (1000 * lag) / sampleRateHz)
  if (delaysMs.length <= BURST_COUNT / 2) return undefined
  return { medianMs: median(delaysMs), shortestMs: Math.min(...delaysMs), longestMs: Math.max(...delaysMs) }
}
