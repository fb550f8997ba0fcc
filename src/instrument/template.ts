// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { tabulate } from '../dsp/table.js'

/** The edges of the residual's bands: about half an octave each, wide enough to hold bins between the harmonics. */
export const RESIDUAL_EDGES_HZ: readonly number[] = [
  0, 150, 300, 450, 650, 900, 1250, 1750, 2400, 3300, 4500, 6000, 8000, 10500, 13500, 17000, 22000,
]
export const RESIDUAL_BANDS = 16
export const RESIDUAL_CENTRES_HZ = tabulate(
  RESIDUAL_BANDS, (band) => (RESIDUAL_EDGES_HZ[band] + RESIDUAL_EDGES_HZ[band + 1]) / 2,
)

/** Reaches 10 kHz on a bass guitar's low E. */
export const MAX_HARMONICS = 255
/** Levels are whole hundredths of a dB against full scale. */
export const LEVEL_STEPS_PER_DB = 100
/** Phases fill a signed 16-bit integer, so that their differences wrap by themselves. */
export const PHASE_STEPS_PER_TURN = 65536

/**
 * One recorded note, with its pitch made steady. At t seconds from its start, its harmonic part is the sum over k of
 * `amplitude[k] * cos(2 pi k pitchHz t + phase[k])`, and frame n describes t = n * frameSeconds. A peak that lies off
 * its harmonic shows as a phase that turns from frame to frame.
 */
export interface Template {
  /** The recording's path from the source folder, with `/`. */
  source: string
  pitchHz: number
  /** 0 is the softest playing, 1 the loudest. */
  dynamics: number
  /** 0 is the gentlest attack, 1 the hardest. */
  attack: number
  /** The RMS level that stands for the note: a blown one's sustain, or a pluck's loudest 50 ms. */
  levelDb: number

  frameSeconds: number
  frameCount: Int
  harmonicCount: Int
  /** Each harmonic's peak amplitude in level steps, frame after frame, starting with the fundamental. */
  levels: Int16Array
  /** Laid out as `levels`, in phase steps. */
  phases: Int16Array
  /** The power per hertz of what lies between the harmonics, in level steps: `RESIDUAL_BANDS` values a frame. */
  residual: Int16Array

  /** The sustain goes back and forth between these frames. When they are equal, that frame is held. */
  loopStartFrame: Int
  loopEndFrame: Int
  /** Where the recorded release starts; `frameCount` when there is none. */
  releaseFrame: Int

  /** A pluck's first moments as recorded, from t = 0, which no frames could hold. Empty for a blown note. */
  transient: Float32Array
  transientRateHz: number
}
