// Follows the delay between a voice and its copy, and finds where the copy is broken.
import { createFft } from '#src/dsp/fft.js'
import { median } from '#src/dsp/math.js'
import { RATE_HZ } from './desk.js'

const WINDOW_SAMPLES = RATE_HZ / 20
/** The search covers 0.6 s of delay. */
const FFT_SIZE = 32768
const LONGEST_LAG = FFT_SIZE - WINDOW_SAMPLES
/** A window that has lost a quarter of a millisecond falls below this. */
const LEAST_LIKENESS = 0.998
/** As `play` counts them: all the breaks in half a second are one dropout. */
const WINDOWS_PER_DROPOUT = 10

function likeness(a, b) {
  let [ab, aa, bb] = [0, 0, 0]
  for (let n = 0; n < a.length; n++) {
    ab += a[n] * b[n]
    aa += a[n] * a[n]
    bb += b[n] * b[n]
  }
  return ab / Math.sqrt(aa * bb) || 0
}

/** Where `part` lies in `whole`, by phases alone, since a note's own periods are all alike. */
function placeOf(part, whole, fft) {
  const { samples, real, imag } = fft
  samples.fill(0).set(part)
  fft.forward()
  const [partReal, partImag] = [real.slice(), imag.slice()]
  samples.set(whole)
  fft.forward()
  for (let bin = 0; bin < real.length; bin++) {
    const x = real[bin] * partReal[bin] + imag[bin] * partImag[bin]
    const y = imag[bin] * partReal[bin] - real[bin] * partImag[bin]
    const size = Math.sqrt(x * x + y * y) || 1
    real[bin] = x / size
    imag[bin] = y / size
  }
  fft.inverse()
  let best = 0
  for (let n = 1; n <= LONGEST_LAG; n++) if (samples[n] > samples[best]) best = n
  return best
}

/** The delay in ms of each 50 ms of the ear's sound, or null where that is no whole copy of the voice. */
export function delaysOf({ voice, ear }, fromSeconds, toSeconds) {
  const [fft, delays] = [createFft(FFT_SIZE), []]
  let lag = 0
  for (let at = Math.round(fromSeconds * RATE_HZ); at + WINDOW_SAMPLES <= toSeconds * RATE_HZ; at += WINDOW_SAMPLES) {
    const heard = ear.subarray(at, at + WINDOW_SAMPLES)
    const isCopy = () => likeness(heard, voice.subarray(at - lag, at - lag + WINDOW_SAMPLES)) >= LEAST_LIKENESS
    if (!isCopy()) lag = LONGEST_LAG - placeOf(heard, voice.subarray(at - LONGEST_LAG, at + WINDOW_SAMPLES), fft)
    delays.push(isCopy() ? (1000 * lag) / RATE_HZ : null)
  }
  return delays
}

export function summarise(delays) {
  const whole = delays.filter((ms) => ms !== null)
  if (whole.length === 0) throw new Error('The voice never came through.')
  const breaks = delays.flatMap((ms, n) => (ms === null ? [Math.floor(n / WINDOWS_PER_DROPOUT)] : []))
  const dropouts = new Set(breaks).size
  return { medianMs: median(whole), leastMs: Math.min(...whole), mostMs: Math.max(...whole), dropouts }
}
