import { ResampleKernel } from '../wasm/generated/resample.js'
import { besselI0 } from './bessel.js'
import type { Sound } from './sound.js'

/**
 * The filter's length and the rows of its table are counted for the lower rate, and its cutoff is a share of that
 * rate's Nyquist frequency. There are enough rows that interpolating between them errs less than the filter does.
 */
const QUALITIES = {
  /** Flat to 0.9, and 100 dB down from 1. */
  full: { taps: 136, rows: 512, cutoff: 0.95, kaiserBeta: 10.4 },
  /** For a copy that is only analysed: flat to 0.8, and 60 dB down from 1.05. */
  rough: { taps: 32, rows: 64, cutoff: 0.925, kaiserBeta: 6 },
}
export type ResampleQuality = keyof typeof QUALITIES

const CHUNK_SAMPLES = 4096

/** Converts a stream between two rates, rounded to whole hertz, with a windowed sinc. The output is not delayed. */
export class Resampler {
  private readonly fromRateHz: number
  private readonly toRateHz: number
  private readonly taps: number
  private readonly phases: number
  private readonly kernel: ResampleKernel
  private readonly table: Float32Array
  private readonly input: Float32Array
  private readonly output: Float32Array
  private heldSamples: number
  /** How far the next window starts into `input`, in 1 / toRateHz of a sample. */
  private remainder = 0
  private receivedSamples = 0
  private madeSamples = 0

  constructor(fromRateHz: number, toRateHz: number, quality: ResampleQuality = 'full') {
    const { taps, rows, cutoff, kaiserBeta } = QUALITIES[quality]
    this.fromRateHz = Math.round(fromRateHz)
    this.toRateHz = Math.round(toRateHz)
    const narrowing = Math.min(1, toRateHz / fromRateHz)
    this.taps = 4 * Math.ceil(taps / narrowing / 4)
    this.phases = Math.ceil(rows * narrowing)
    const lengths = [(this.phases + 1) * this.taps, this.taps + CHUNK_SAMPLES, this.outputLength(CHUNK_SAMPLES) + 2]
    this.kernel = new ResampleKernel(4 * (lengths[0] + lengths[1] + lengths[2]))
    ;[this.table, this.input, this.output] = lengths.map((length) => this.kernel.floats(length))
    // Silence before the start centres the first window on the first sample.
    this.heldSamples = this.taps / 2 - 1
    this.fillTable(cutoff * narrowing, kaiserBeta)
  }

  /** Returns a new array of the samples that are ready. They trail the input by half a window, until `finish`. */
  process(samples: Float32Array): Float32Array {
    const result = new Float32Array(this.outputLength(samples.length) + 2)
    let length = 0
    for (let from = 0; from < samples.length; from += CHUNK_SAMPLES) {
      const made = this.convert(samples.subarray(from, from + CHUNK_SAMPLES))
      result.set(made, length)
      length += made.length
    }
    this.receivedSamples += samples.length
    this.madeSamples += length
    return result.subarray(0, length)
  }

  /** The rest, so that the output lasts as long as the input did. */
  finish(): Float32Array {
    const owed = this.outputLength(this.receivedSamples) - this.madeSamples
    return this.process(new Float32Array(this.taps)).subarray(0, owed)
  }

  /** Converts all of an input that is read a part at a time, so that only the result is ever whole in memory. */
  whole(inputLength: number, read: (from: number, count: number) => Float32Array): Float32Array {
    const result = new Float32Array(this.outputLength(inputLength))
    for (let from = 0; from < inputLength; from += CHUNK_SAMPLES) {
      const chunk = read(from, Math.min(CHUNK_SAMPLES, inputLength - from)), made = this.convert(chunk)
      result.set(made, this.madeSamples)
      this.receivedSamples += chunk.length
      this.madeSamples += made.length
    }
    const { madeSamples } = this
    result.set(this.finish(), madeSamples)
    return result
  }

  private outputLength(inputLength: number): number {
    return Math.round((inputLength * this.toRateHz) / this.fromRateHz)
  }

  private convert(chunk: Float32Array): Float32Array {
    const { input, output, table, taps, phases, remainder, fromRateHz, toRateHz } = this
    input.set(chunk, this.heldSamples)
    this.heldSamples += chunk.length
    const count = Math.max(0, Math.ceil(((this.heldSamples - taps + 1) * toRateHz - remainder) / fromRateHz))
    this.kernel.resample(
      input.byteOffset, output.byteOffset, count, table.byteOffset, taps, phases, remainder, fromRateHz, toRateHz,
    )
    const usedSamples = Math.floor((remainder + count * fromRateHz) / toRateHz)
    this.remainder = (remainder + count * fromRateHz) % toRateHz
    input.copyWithin(0, usedSamples, this.heldSamples)
    this.heldSamples -= usedSamples
    return output.subarray(0, count)
  }

  /** The filter is symmetric, so the second half of the table is the first half backwards. */
  private fillTable(cutoff: number, kaiserBeta: number): void {
    const { table, taps, phases } = this
    const scale = cutoff / besselI0(kaiserBeta)
    for (let index = 0; index < table.length / 2; index++) {
      const offset = (index % taps) - (taps / 2 - 1) - Math.floor(index / taps) / phases
      const angle = Math.PI * cutoff * offset
      const window = besselI0(kaiserBeta * Math.sqrt(1 - ((2 * offset) / taps) ** 2))
      table[index] = table[table.length - 1 - index] = scale * window * (angle === 0 ? 1 : Math.sin(angle) / angle)
    }
  }
}

/** The same sound at another rate, lined up with the original. At the same rate it is returned as it is. */
export function resample(sound: Sound, toRateHz: number, quality?: ResampleQuality): Sound {
  if (sound.sampleRateHz === toRateHz) return sound
  const { samples, sampleRateHz } = sound, resampler = new Resampler(sampleRateHz, toRateHz, quality)
  const read = (from: number, count: number): Float32Array => samples.subarray(from, from + count)
  return { samples: resampler.whole(samples.length, read), sampleRateHz: toRateHz }
}
