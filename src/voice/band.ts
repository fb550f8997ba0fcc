import { Kernel } from '../dsp/kernel.js'
import bandKernel from '../generated/band.js'

interface BandKernel {
  resample(input: number, starts: number, taps: number, rowBytes: number, to: number, count: number): void
  biquad(samples: number, count: number, filter: number): void
  power(end: number, count: number, results: number): void
  shift(samples: number, count: number, by: number): void
}

export interface BandShape {
  /** How many samples each hop becomes. A multiple of four, as is `historySamples`. */
  hopSamples: number
  historySamples: number
  /** Where the resampling filter is 6 dB down, unless the input ends lower. */
  topHz: number
  /** The length of the resampling filter: twice its delay. */
  filterSeconds: number
  /** The corners of the first-order filters that shape the band. */
  highPassHz: number
  lowPassHz: number
}

/** The kernel takes two vectors of taps at a time. */
const TAP_GROUP = 8

/** A part of the input's spectrum at a rate of its own, with its recent past. */
export class Band {
  readonly rateHz: number
  /** The newest sample is the last. */
  readonly history: Float32Array
  /** The newest hop of `history`. */
  readonly hop: Float32Array
  /** After `measure`: the mean squares of the samples, of their slope and of their bend. */
  readonly powers: Float32Array
  private readonly call: BandKernel
  private readonly input: Float32Array
  private readonly starts: Int32Array
  private readonly taps: Float32Array
  private readonly tapCount: number
  private readonly filter: Float64Array

  constructor(inputRateHz: number, private readonly inputHopSamples: number, shape: BandShape) {
    const { hopSamples, historySamples } = shape
    const span = shape.filterSeconds * inputRateHz
    this.rateHz = (inputRateHz * hopSamples) / inputHopSamples
    this.tapCount = TAP_GROUP * Math.ceil((span + 1) / TAP_GROUP)
    const floats = (hopSamples + 1) * (this.tapCount + 1) + inputHopSamples + historySamples
    const kernel = new Kernel<BandKernel>(bandKernel, 4 * floats)
    this.call = kernel.call
    this.input = kernel.floats(this.tapCount + inputHopSamples)
    this.starts = kernel.integers(hopSamples)
    this.taps = kernel.floats(hopSamples * this.tapCount)
    this.history = kernel.floats(historySamples)
    this.hop = this.history.subarray(historySamples - hopSamples)
    this.powers = kernel.floats(3)
    this.filter = kernel.doubles(7)
    this.filter.set(bandPass(shape.highPassHz / this.rateHz, shape.lowPassHz / this.rateHz))
    this.designTaps(span, Math.min(shape.topHz / inputRateHz, 0.5))
  }

  reset(): void {
    this.input.fill(0)
    this.history.fill(0)
    this.filter.fill(0, 5)
  }

  /** Takes one hop of input. */
  process(samples: Float32Array): void {
    const { call, input, history, hop, starts, taps, tapCount } = this
    call.shift(input.byteOffset, tapCount, this.inputHopSamples)
    input.set(samples, tapCount)
    call.shift(history.byteOffset, history.length - hop.length, hop.length)
    call.resample(input.byteOffset, starts.byteOffset, taps.byteOffset, 4 * tapCount, hop.byteOffset, hop.length)
    call.biquad(hop.byteOffset, hop.length, this.filter.byteOffset)
  }

  /** Fills `powers` from the last `count` samples. */
  measure(count: number): void {
    this.call.power(this.hop.byteOffset + this.hop.byteLength, count, this.powers.byteOffset)
  }

  /** A windowed sinc for each sample of the hop, since each falls at its own place between input samples. */
  private designTaps(span: number, cutoff: number): void {
    const { tapCount } = this
    for (let n = 0; n < this.hop.length; n++) {
      const end = ((n + 1) * this.inputHopSamples) / this.hop.length
      const start = Math.floor(end)
      const row = Array.from({ length: tapCount }, (_, tap) => {
        const offset = start + tap - (end + tapCount - 1 - span / 2)
        return sinc(2 * cutoff * offset) * blackman(offset / span)
      })
      const gain = row.reduce((sum, tap) => sum + tap)
      this.starts[n] = 4 * start
      this.taps.set(row.map((tap) => tap / gain), n * tapCount)
    }
  }
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x)
}

/** @param x From -0.5 to 0.5 across the window. */
function blackman(x: number): number {
  return Math.abs(x) >= 0.5 ? 0 : 0.42 + 0.5 * Math.cos(2 * Math.PI * x) + 0.08 * Math.cos(4 * Math.PI * x)
}

/** A one-pole high-pass and a one-pole low-pass as one biquad. The corners are in cycles a sample. */
function bandPass(highPass: number, lowPass: number): number[] {
  const highPole = Math.exp(-2 * Math.PI * highPass)
  const lowPole = Math.exp(-2 * Math.PI * lowPass)
  const gain = ((1 + highPole) / 2) * (1 - lowPole)
  return [gain, -gain, 0, -highPole - lowPole, highPole * lowPole]
}
