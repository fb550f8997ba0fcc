import { type RealFft, createFft } from '../dsp/fft.js'
import { Kernel } from '../dsp/kernel.js'
import { nextPowerOfTwo } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import { CIRCLE_BITS, COSINES, SINES } from '../dsp/unit-circle.js'
import { powerToDb } from '../dsp/units.js'
import grainKernel from '../generated/grain.js'
import { RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ, RESIDUAL_EDGES_HZ } from '../instrument/template.js'
import type { Spectrum } from './spectrum.js'

/** Short enough to follow a tongued attack, long enough to tell the lowest bands apart. */
const GRAIN_SECONDS = 0.01
/** Each grain takes its phases from a stock, starting at one of so many places. Two starts share no bin's phase. */
const START_BITS = 12
/** The kernel writes a vector past the last bin. */
const SPARE_BINS = 4

interface GrainKernel {
  shape(real: number, imag: number, cosines: number, sines: number, levels: number, bins: number, bands: number): void
  overlap(grain: number, window: number, ready: number, tail: number, half: number): void
}

/** Breath, bow and finger noise: overlapping grains with the residual's magnitudes and random phases. */
export class ResidualNoise {
  private readonly fft: RealFft
  private readonly random: Random
  private readonly call: GrainKernel
  private readonly cosines: Float32Array
  private readonly sines: Float32Array
  private readonly levelsDb: Float32Array
  /** The first bin at or past each band's centre, and then the bin after the last band. */
  private readonly firstBins: Int32Array
  private readonly real: Float32Array
  private readonly imag: Float32Array
  private readonly grain: Float32Array
  /** A sine window, whose squares add up to 1, as unrelated grains need. */
  private readonly window: Float32Array
  private readonly ready: Float32Array
  private readonly tail: Float32Array
  /** From a power per hertz to the magnitude of a bin. */
  private readonly binGainDb: number
  private used = 0

  constructor(sampleRateHz: number, seed: number) {
    const size = nextPowerOfTwo(GRAIN_SECONDS * sampleRateHz)
    const half = size / 2
    const binHz = sampleRateHz / size
    const stockLength = 2 ** START_BITS + half + SPARE_BINS
    const kernel = new Kernel<GrainKernel>(grainKernel, 4 * (2 * stockLength + 5 * size))
    this.call = kernel.call
    this.fft = createFft(size)
    this.random = new Random(seed)
    this.binGainDb = powerToDb((size * size * binHz) / 2)
    this.cosines = kernel.floats(stockLength)
    this.sines = kernel.floats(stockLength)
    this.levelsDb = kernel.floats(RESIDUAL_BANDS + 1)
    this.firstBins = kernel.integers(RESIDUAL_BANDS + 1)
    this.real = kernel.floats(half + SPARE_BINS).subarray(0, half + 1)
    this.imag = kernel.floats(half + SPARE_BINS).subarray(0, half + 1)
    this.grain = kernel.floats(size)
    this.window = kernel.floats(size)
    this.ready = kernel.floats(half)
    this.tail = kernel.floats(half)

    const firstsHz = [...RESIDUAL_CENTRES_HZ, RESIDUAL_EDGES_HZ[RESIDUAL_BANDS]]
    this.firstBins.set(firstsHz.map((hz) => Math.min(half, Math.ceil(hz / binHz))))
    for (let n = 0; n < size; n++) this.window[n] = Math.sin((Math.PI * (n + 0.5)) / size)
    for (let n = 0; n < stockLength; n++) {
      const angle = this.random.nextBits(CIRCLE_BITS)
      this.cosines[n] = COSINES[angle]
      this.sines[n] = SINES[angle]
    }
  }

  /** The noise fades in over the first half grain. */
  reset(): void {
    this.tail.fill(0)
    this.used = this.ready.length
  }

  /** Adds to `output`. */
  process(spectrum: Spectrum, output: Float32Array): void {
    const { ready } = this
    for (let from = 0; from < output.length; ) {
      if (this.used === ready.length) this.addGrain(spectrum)
      const { used } = this
      const count = Math.min(output.length - from, ready.length - used)
      for (let n = 0; n < count; n++) output[from + n] += ready[used + n]
      this.used += count
      from += count
    }
  }

  private addGrain({ residualDb, levelDb }: Spectrum): void {
    const { fft, real, imag, levelsDb, grain, ready } = this
    for (let band = 0; band < RESIDUAL_BANDS; band++) levelsDb[band] = residualDb[band] + levelDb + this.binGainDb
    levelsDb[RESIDUAL_BANDS] = levelsDb[RESIDUAL_BANDS - 1]
    const startBytes = Float32Array.BYTES_PER_ELEMENT * this.random.nextBits(START_BITS)
    const cosinesAt = this.cosines.byteOffset + startBytes
    const sinesAt = this.sines.byteOffset + startBytes
    const binsAt = this.firstBins.byteOffset
    this.call.shape(real.byteOffset, imag.byteOffset, cosinesAt, sinesAt, levelsDb.byteOffset, binsAt, RESIDUAL_BANDS)
    fft.real.set(real)
    fft.imag.set(imag)
    fft.inverse()
    grain.set(fft.samples)
    this.call.overlap(grain.byteOffset, this.window.byteOffset, ready.byteOffset, this.tail.byteOffset, ready.length)
    this.used = 0
  }
}
