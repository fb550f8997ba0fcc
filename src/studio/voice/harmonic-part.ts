import { CombKernel } from '../../wasm/generated/comb.js'
import { LOWEST_PITCH_HZ, curveAt } from '../pitch/track.js'
import type { Take } from '../take.js'

type Pitched = Pick<Take, 'pitchHz' | 'sampleRateHz'>

/** A Hann window over six periods: the weights of the waveform now, one period away and two periods away. */
const WEIGHTS = [4 / 12, 3 / 12, 1 / 12]
/** The delays are worked out this often, and ramp in between. */
const BLOCK_SAMPLES = 128
const CHUNK_SAMPLES = 256 * BLOCK_SAMPLES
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
 * @param samples One of the take's channels, or their mix.
 */
export function harmonicPart(samples: Float32Array, take: Pitched): Float32Array {
  const margin = Math.ceil((2 * take.sampleRateHz) / LOWEST_PITCH_HZ) + TAPS + BLOCK_SAMPLES
  const kernel = new CombKernel(4 * (KERNELS.length + 2 * (CHUNK_SAMPLES + margin)))
  const taps = kernel.floats(KERNELS.length), sum = kernel.floats(CHUNK_SAMPLES)
  const input = kernel.floats(CHUNK_SAMPLES + 2 * margin)
  taps.set(KERNELS)
  const part = new Float32Array(samples.length)
  for (let start = 0; start < samples.length; start += CHUNK_SAMPLES) {
    const count = Math.min(CHUNK_SAMPLES, samples.length - start)
    const first = start - margin
    input.fill(0).set(samples.subarray(Math.max(0, first), start + count + margin), Math.max(0, -first))
    for (let n = 0; n < count; n++) sum[n] = WEIGHTS[0] * input[margin + n]
    for (const periods of [-2, -1, 1, 2]) {
      for (let n = 0, offset = offsetAt(take, start, periods); n < count; n += BLOCK_SAMPLES) {
        const nextOffset = offsetAt(take, start + n + BLOCK_SAMPLES, periods)
        const stride = 1 + (nextOffset - offset) / BLOCK_SAMPLES
        const weight = WEIGHTS[Math.abs(periods)], sumAt = sum.byteOffset + 4 * n
        kernel.addDelayed(
          input.byteOffset, margin + n + offset, stride, weight, taps.byteOffset, PHASES, sumAt, BLOCK_SAMPLES,
        )
        offset = nextOffset
      }
    }
    part.set(sum.subarray(0, count), start)
  }
  return part
}

/** How many samples after `sample` the same point of the cycle comes, so many periods on. */
function offsetAt({ pitchHz, sampleRateHz }: Pitched, sample: number, periods: number): number {
  const seconds = sample / sampleRateHz, midwaySeconds = seconds + periods / 2 / curveAt(pitchHz, seconds)
  return (periods * sampleRateHz) / curveAt(pitchHz, midwaySeconds)
}
