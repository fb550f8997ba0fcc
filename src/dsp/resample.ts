import resampleKernel from '../generated/resample.js'
import { besselI0 } from './bessel.js'
import { Kernel } from './kernel.js'
import { type Sound, joinSamples } from './sound.js'

/** With the Kaiser window below: flat to 0.9 of the lower Nyquist frequency, and 100 dB down from 1.0. */
const TAPS_AT_LOWER_RATE = 136
const KAISER_BETA = 10.4
const CUTOFF = 0.95
/** Rows of the filter table for each sample at the lower rate. Interpolating between them errs by under -100 dB. */
const PHASES_AT_LOWER_RATE = 512
const CHUNK_SAMPLES = 4096

type Resample = (
  input: number, output: number, count: number, table: number, taps: number, phases: number,
  remainder: number, fromRate: number, toRate: number,
) => void

/** Converts a stream between two rates, rounded to whole hertz, with a windowed sinc. The output is not delayed. */
export class Resampler {
  private readonly fromRateHz: number
  private readonly toRateHz: number
  private readonly taps: number
  private readonly phases: number
  private readonly kernel: Kernel<{ resample: Resample }>
  private readonly table: Float32Array
  private readonly input: Float32Array
  private readonly output: Float32Array
  private heldSamples: number
  /** How far the next window starts into `input`, in 1 / toRateHz of a sample. */
  private remainder = 0
  private receivedSamples = 0
  private madeSamples = 0

  constructor(fromRateHz: number, toRateHz: number) {
    this.fromRateHz = Math.round(fromRateHz)
    this.toRateHz = Math.round(toRateHz)
    const narrowing = Math.min(1, toRateHz / fromRateHz)
    this.taps = 4 * Math.ceil(TAPS_AT_LOWER_RATE / narrowing / 4)
    this.phases = Math.ceil(PHASES_AT_LOWER_RATE * narrowing)
    const lengths = [(this.phases + 1) * this.taps, this.taps + CHUNK_SAMPLES, this.outputLength(CHUNK_SAMPLES) + 2]
    this.kernel = new Kernel(resampleKernel, 4 * (lengths[0] + lengths[1] + lengths[2]))
    ;[this.table, this.input, this.output] = lengths.map((length) => this.kernel.floats(length))
    // Silence before the start centres the first window on the first sample.
    this.heldSamples = this.taps / 2 - 1
    this.fillTable(CUTOFF * narrowing)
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

  private outputLength(inputLength: number): number {
    return Math.round((inputLength * this.toRateHz) / this.fromRateHz)
  }

  private convert(chunk: Float32Array): Float32Array {
    const { input, output, table, taps, phases, remainder, fromRateHz, toRateHz } = this
    input.set(chunk, this.heldSamples)
    this.heldSamples += chunk.length
    const count = Math.max(0, Math.ceil(((this.heldSamples - taps + 1) * toRateHz - remainder) / fromRateHz))
    this.kernel.call.resample(
      input.byteOffset, output.byteOffset, count, table.byteOffset, taps, phases, remainder, fromRateHz, toRateHz,
    )
    const usedSamples = Math.floor((remainder + count * fromRateHz) / toRateHz)
    this.remainder = (remainder + count * fromRateHz) % toRateHz
    input.copyWithin(0, usedSamples, this.heldSamples)
    this.heldSamples -= usedSamples
    return output.subarray(0, count)
  }

  /** The filter is symmetric, so the second half of the table is the first half backwards. */
  private fillTable(cutoff: number): void {
    const { table, taps, phases } = this
    const scale = cutoff / besselI0(KAISER_BETA)
    for (let index = 0; index < table.length / 2; index++) {
      const offset = (index % taps) - (taps / 2 - 1) - Math.floor(index / taps) / phases
      const angle = Math.PI * cutoff * offset
      const window = besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * offset) / taps) ** 2))
      table[index] = table[table.length - 1 - index] = scale * window * (angle === 0 ? 1 : Math.sin(angle) / angle)
    }
  }
}

/** The same sound at another rate, lined up with the original. At the same rate it is returned as it is. */
export function resample(sound: Sound, toRateHz: number): Sound {
  if (sound.sampleRateHz === toRateHz) return sound
  const resampler = new Resampler(sound.sampleRateHz, toRateHz)
  return { samples: joinSamples([resampler.process(sound.samples), resampler.finish()]), sampleRateHz: toRateHz }
}
