// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { BandKernel } from '../wasm/generated/band.js'
import { copyPart } from '../wasm/vectors.js'

export interface BandShape {
  /** How many samples each hop becomes. A multiple of four, as is `historySamples`. */
  hopSamples: Int
  historySamples: Int
  /** Where the resampling filter is 6 dB down, unless the input ends lower. */
  topHz: number
  /** The length of the resampling filter: twice its delay. */
  filterSeconds: number
  /** The corners of the first-order filters that shape the band. */
  highPassHz: number
  lowPassHz: number
}

/** The kernel makes four samples at a time, from two vectors of input at a time. */
const GROUP_SAMPLES = 4
const STEP_TAPS = 8
/** The history has room for this many more hops, so that it is moved back only once in as many. */
const SPARE_HOPS = 16

/** A part of the input's spectrum at a rate of its own, with its recent past. */
export class Band {
  readonly rateHz: number
  readonly hopSamples: Int
  /** The newest sample is the one before `end`, and the shape's `historySamples` reach back from there. */
  readonly history: Float32Array
  end: Int
  /** After `measure`: the mean squares of the samples and of their slope. */
  readonly powers: Float32Array
  /** After `correlateNear`: the correlations at its lag plus 2, plus 1, itself, and less 1. */
  readonly correlations: Float32Array
  private readonly kernel: BandKernel
  private readonly input: Float32Array
  private readonly starts: Int32Array
  private readonly taps: Float32Array
  /** How many input samples a group reads. */
  private readonly tapCount: Int
  private readonly filter: Float64Array

  constructor(inputRateHz: number, private readonly inputHopSamples: Int, shape: BandShape) {
    const { hopSamples, historySamples } = shape
    const span = shape.filterSeconds * inputRateHz
    this.rateHz = (inputRateHz * hopSamples) / inputHopSamples
    this.hopSamples = hopSamples
    this.end = historySamples
    const groupSpan = span + ((GROUP_SAMPLES - 1) * inputHopSamples) / hopSamples
    this.tapCount = STEP_TAPS * (Math.ceil((groupSpan + 1) / STEP_TAPS) | 0)
    const groups = (hopSamples / GROUP_SAMPLES) | 0
    // The places between input samples come round again after this many.
    const phaseCount = (hopSamples / greatestCommonDivisor(groups, inputHopSamples)) | 0
    const floats = (hopSamples + 1) * (this.tapCount + SPARE_HOPS + 1) + inputHopSamples + historySamples
    const kernel = new BandKernel(4 * floats)
    this.kernel = kernel
    this.input = kernel.floats(this.tapCount + inputHopSamples)
    this.starts = kernel.integers(groups)
    this.taps = kernel.floats(phaseCount * this.tapCount)
    this.history = kernel.floats(historySamples + SPARE_HOPS * hopSamples)
    this.powers = kernel.floats(2)
    this.correlations = kernel.floats(4)
    this.filter = kernel.doubles(7)
    designBandPass(this.filter, shape.highPassHz / this.rateHz, shape.lowPassHz / this.rateHz)
    this.designTaps(span, Math.min(shape.topHz / inputRateHz, 0.5))
  }

  /** Takes one hop of input. */
  process(samples: Float32Array): void {
    const { kernel, input, history, hopSamples, starts, taps, tapCount } = this
    input.copyWithin(0, samples.length)
    input.set(samples, tapCount)
    if (this.end === history.length) {
      history.copyWithin(0, SPARE_HOPS * hopSamples)
      this.end -= SPARE_HOPS * hopSamples
    }
    const hop = this.endAddress, tapsEnd = taps.byteOffset + taps.byteLength
    kernel.resample(input.byteOffset, starts.byteOffset, taps.byteOffset, tapsEnd, 4 * tapCount, hop, hopSamples)
    kernel.biquad(hop, hopSamples, this.filter.byteOffset)
    this.end += hopSamples
  }

  /** Writes the last `count` samples to `output`, from its place `to` on. */
  copyLatest(output: Float32Array, to: Int, count: Int): void {
    copyPart(this.history, this.end - count, output, to, count)
  }

  /** Fills `powers` from the last `count` samples. */
  measure(count: Int): void {
    this.kernel.power(this.endAddress, count, this.powers.byteOffset)
  }

  /** After `measure`: the frequency of a tone that would cross zero as often. */
  get crossingHz(): number {
    // A tone's slope has 2 - 2 cos(w) times its power.
    const cosine = 1 - this.powers[1] / (2 * this.powers[0] + 1e-20)
    return (this.rateHz * Math.acos(Math.max(-1, cosine))) / (2 * Math.PI)
  }

  /** Fills `correlations` from the last `count` samples. */
  correlateNear(count: Int, lag: Int): void {
    this.kernel.correlateNear(this.endAddress, count, lag, this.correlations.byteOffset)
  }

  private get endAddress(): Int {
    return this.history.byteOffset + 4 * this.end
  }

  /** A windowed sinc for each place between input samples at which one of the hop's falls, in the kernel's order. */
  private designTaps(span: number, cutoff: number): void {
    const { taps, tapCount } = this
    const row = new Float64Array(tapCount)
    for (let n = 0; n < this.hopSamples; n++) {
      const lane = n % GROUP_SAMPLES, first = n - lane
      const end = ((n + 1) * this.inputHopSamples) / this.hopSamples
      const start = (((first + GROUP_SAMPLES) * this.inputHopSamples) / this.hopSamples) | 0
      this.starts[(n / GROUP_SAMPLES) | 0] = 4 * start
      if (n * tapCount >= taps.length) continue
      let gain = 0
      for (let tap = 0; tap < tapCount; tap++) {
        const offset = start + tap - (end + tapCount - 1 - span / 2)
        row[tap] = sinc(2 * cutoff * offset) * blackman(offset / span)
        gain += row[tap]
      }
      for (let tap = 0; tap < tapCount; tap++) {
        const within = tap % STEP_TAPS
        taps[first * tapCount + GROUP_SAMPLES * (tap - within) + STEP_TAPS * lane + within] = row[tap] / gain
      }
    }
  }
}

function greatestCommonDivisor(a: Int, b: Int): Int {
  return b === 0 ? a : greatestCommonDivisor(b, a % b)
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x)
}

/** @param x From -0.5 to 0.5 across the window. */
function blackman(x: number): number {
  return Math.abs(x) >= 0.5 ? 0 : 0.42 + 0.5 * Math.cos(2 * Math.PI * x) + 0.08 * Math.cos(4 * Math.PI * x)
}

/** A one-pole high-pass and a one-pole low-pass as one biquad. The corners are in cycles a sample. */
function designBandPass(filter: Float64Array, highPass: number, lowPass: number): void {
  const highPole = Math.exp(-2 * Math.PI * highPass)
  const lowPole = Math.exp(-2 * Math.PI * lowPass)
  const gain = ((1 + highPole) / 2) * (1 - lowPole)
  const coefficients = [gain, -gain, 0, -highPole - lowPole, highPole * lowPole]
  for (let i = 0; i < coefficients.length; i++) filter[i] = coefficients[i]
}
