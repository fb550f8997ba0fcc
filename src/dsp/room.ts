// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { nextPowerOfTwo } from './math.js'

const LINES = 8
/** The paths between the walls of a small club. They share no factor, so that their echoes never line up. */
const PATHS_MS = [11.3, 14.9, 19.1, 23.3, 28.7, 33.1, 39.7, 46.1]
/** The time to fall by 60 dB, and the frequency above which walls and air take more. */
export const DECAY_SECONDS = 0.8
const DAMPING_HZ = 5500
/** Brings the reverberation of a steady sound to about that sound's level. */
const OUTPUT_GAIN = 0.2
/** Keeps the tail from sinking into denormal numbers, which are slow. */
const FLOOR = 1e-20

/** A small room: a feedback delay network of eight lines, mixed by a Householder reflection. */
export class Room {
  private readonly lines: Float32Array
  private readonly lineLength: Int
  private readonly delays = new Int32Array(LINES)
  private readonly gains = new Float64Array(LINES)
  private readonly damped = new Float64Array(LINES)
  private readonly damping: number
  /** The time to fall by 120 dB. */
  private readonly tailSamples: Int
  private ringingSamples: Int = 0
  private at: Int = 0

  constructor(sampleRateHz: number) {
    for (let line = 0; line < LINES; line++) {
      this.delays[line] = Math.round((PATHS_MS[line] * sampleRateHz) / 1000) | 0
      this.gains[line] = 10 ** ((-3 * PATHS_MS[line]) / 1000 / DECAY_SECONDS)
    }
    this.lineLength = nextPowerOfTwo(this.delays[LINES - 1] + 1)
    this.lines = new Float32Array(LINES * this.lineLength)
    this.tailSamples = Math.round(2 * DECAY_SECONDS * sampleRateHz) | 0
    this.damping = 1 - Math.exp((-2 * Math.PI * DAMPING_HZ) / sampleRateHz)
  }

  /** False once the last sound has died away, when the room need not be run until there is more. */
  get isRinging(): boolean {
    return this.ringingSamples > 0
  }

  /** Adds the reverberation alone to the first `count` samples of `output`. */
  add(input: Float32Array, output: Float32Array, count: Int): void {
    const { lines, lineLength, delays, gains, damped, damping } = this
    let { at, ringingSamples } = this
    for (let n = 0; n < count; n++) {
      let sum = 0
      let heard = 0
      for (let line = 0; line < LINES; line++) {
        const arriving = lines[line * lineLength + ((at - delays[line]) & (lineLength - 1))]
        damped[line] += damping * (gains[line] * arriving - damped[line])
        sum += damped[line]
        heard += line & 1 ? damped[line] : -damped[line]
      }
      const shared = input[n] + FLOOR - (2 / LINES) * sum
      // Each line feeds the next, so that no path only repeats itself.
      for (let line = 0; line < LINES; line++) lines[line * lineLength + at] = damped[(line + 1) % LINES] + shared
      output[n] += OUTPUT_GAIN * heard
      ringingSamples = input[n] === 0 ? Math.max(0, ringingSamples - 1) : this.tailSamples
      at = (at + 1) & (lineLength - 1)
    }
    this.at = at
    this.ringingSamples = ringingSamples
  }
}
