// @core Compiled to WebAssembly, under the rules in docs/core.md.
// The analyser resamples each hop to a fixed number of samples, so that it behaves alike at every input rate.
import type { Int } from '../wasm/int.js'

/** One 128-sample block at 48 kHz. The real hop is the nearest whole number of input samples. */
export const NOMINAL_HOP_SECONDS = 128 / 48000
/** About 12 kHz, for the pitch. */
export const LOW_HOP_SAMPLES = 32
/** About 18 kHz, for the level and the spectrum. */
export const WIDE_HOP_SAMPLES = 48

/** The range of voices, 65 to 1100 Hz, with room for vibrato, and short of 60 Hz mains. */
export const LOWEST_PITCH_HZ = 62
export const HIGHEST_PITCH_HZ = 1180
/** Whistling goes on from there to C8, with room for vibrato. */
export const HIGHEST_WHISTLE_HZ = 4500

/** How far `pitchHz` trails the input: about half of the longer window. */
export const SETTLED_DELAY_SECONDS = 0.0119

/** The middle of the sensitivity setting, at which every threshold has the value that is written for it. */
export const USUAL_SENSITIVITY = 0.5

export function hopsIn(seconds: number): Int {
  return Math.round(seconds / NOMINAL_HOP_SECONDS) | 0
}

export function hopSamplesAt(sampleRateHz: number): Int {
  return Math.round(sampleRateHz * NOMINAL_HOP_SECONDS) | 0
}
