import { CombKernel } from '../../wasm/generated/comb.js'
import { LOWEST_PITCH_HZ, curveAt } from '../pitch/track.js'
import type { Take } from '../take.js'

type Pitched = Pick<Take, 'pitchHz' | 'sampleRateHz'>

/** A Hann window over six periods: the weights of the waveform now, one period away and two periods away. */
const WEIGHTS = [4 / 12, 3 / 12, 1 / 12]
/** The delays are worked out this often, and ramp in between. */
const BLOCK_SAMPLES = 128
const TAPS = 8
const PHASES = 512

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x))

/** Lanczos kernels that read between samples: a row of TAPS for each fraction. */
const KERNELS = Float32Array.from({ length: PHASES * TAPS }, (_, index) => {
  const distance = (index % TAPS) - (TAPS / 2 - 1) - (Math.floor(index / TAPS) + 0.5) / PHASES
  return sinc(distance) * sinc((2 * distance) / TAPS)
})

/**
 * The harmonic part of a voice: the mean of each instant and the same point in the cycles around it. What is left is
 * the residual. This comb bends with the pitch, so that high harmonics stay out of the residual even under vibrato.
 * It holds one stretch of the recording at a time.
 */
export class HarmonicPart {
  /** Where in the recording the stretch starts. */
  start = NaN
  /** The stretch as recorded, and its harmonic part. */
  readonly whole: Float32Array
  readonly harmonic: Float32Array
  private readonly kernel: CombKernel
  private readonly taps: Float32Array
  /** The stretch, with as much on each side as the comb reaches. */
  private readonly input: Float32Array
  private readonly margin: number

  /** @param read Fills its array from that place in the recording on. */
  constructor(
    private readonly take: Pitched,
    private readonly read: (from: number, samples: Float32Array) => void,
    leastSamples: number,
  ) {
    const length = BLOCK_SAMPLES * (Math.ceil(leastSamples / BLOCK_SAMPLES) + 1)
    this.margin = Math.ceil((2 * take.sampleRateHz) / LOWEST_PITCH_HZ) + TAPS + BLOCK_SAMPLES
    this.kernel = new CombKernel(4 * (KERNELS.length + 2 * (length + this.margin)))
    ;[this.taps, this.harmonic, this.input] = [KERNELS.length, length, length + 2 * this.margin].map((floats) =>
      this.kernel.floats(floats))
    this.whole = this.input.subarray(this.margin, -this.margin)
    this.taps.set(KERNELS)
  }

  /** Moves the stretch, if need be, so that it holds these samples. There may be up to `leastSamples` of them. */
  cover(from: number, to: number): void {
    const { take, kernel, taps, input, whole, harmonic, margin } = this
    if (from >= this.start && to <= this.start + whole.length) return
    const start = BLOCK_SAMPLES * Math.floor(from / BLOCK_SAMPLES), step = start - this.start
    const kept = step > 0 ? Math.max(0, whole.length - step) : 0
    this.start = start
    this.read(start - margin, input)
    harmonic.copyWithin(0, whole.length - kept)
    for (let n = kept; n < whole.length; n++) harmonic[n] = WEIGHTS[0] * whole[n]
    for (const periods of [-2, -1, 1, 2]) {
      for (let n = kept, offset = offsetAt(take, start + n, periods); n < whole.length; n += BLOCK_SAMPLES) {
        const nextOffset = offsetAt(take, start + n + BLOCK_SAMPLES, periods)
        const stride = 1 + (nextOffset - offset) / BLOCK_SAMPLES
        const weight = WEIGHTS[Math.abs(periods)], sumAt = harmonic.byteOffset + 4 * n
        kernel.addDelayed(
          input.byteOffset, margin + n + offset, stride, weight, taps.byteOffset, PHASES, sumAt, BLOCK_SAMPLES,
        )
        offset = nextOffset
      }
    }
  }
}

/** How many samples after `sample` the same point of the cycle comes, so many periods on. */
function offsetAt({ pitchHz, sampleRateHz }: Pitched, sample: number, periods: number): number {
  const seconds = sample / sampleRateHz, midwaySeconds = seconds + periods / 2 / curveAt(pitchHz, seconds)
  return (periods * sampleRateHz) / curveAt(pitchHz, midwaySeconds)
}
