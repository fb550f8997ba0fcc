// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SimdFft } from '../dsp/fft.js'
import type { Int } from '../wasm/int.js'
import { nextPowerOfTwo } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import { powerToDb } from '../dsp/units.js'
import { addPart } from '../wasm/vectors.js'
import { GrainKernel } from '../wasm/generated/grain.js'
import { RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ, RESIDUAL_EDGES_HZ } from '../instrument/template.js'
import type { Spectrum } from './spectrum.js'

/** Short enough to follow a tongued attack, long enough to tell the lowest bands apart. */
const GRAIN_SECONDS = 0.01
/** Each grain takes its phases from a stock, starting at one of so many places. Two starts share no bin's phase. */
const START_BITS = 12
/** The kernel reads the stock in whole vectors. */
const SPARE_BINS = 4

/** Breath, bow and finger noise: overlapping grains with the residual's magnitudes and random phases. */
export class ResidualNoise {
  private readonly fft: SimdFft
  private readonly random: Random
  private readonly kernel: GrainKernel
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
  private used: Int = 0

  constructor(sampleRateHz: number, seed: Int) {
    const size = nextPowerOfTwo(GRAIN_SECONDS * sampleRateHz)
    const half = size >> 1
    const binHz = sampleRateHz / size
    const stockLength = (1 << START_BITS) + half + SPARE_BINS
    const kernel = new GrainKernel(4 * (2 * stockLength + 5 * size))
    this.kernel = kernel
    this.fft = new SimdFft(size)
    this.random = new Random(seed)
    this.binGainDb = powerToDb((size * size * binHz) / 2)
    this.cosines = kernel.floats(stockLength)
    this.sines = kernel.floats(stockLength)
    this.levelsDb = kernel.floats(RESIDUAL_BANDS + 1)
    this.firstBins = kernel.integers(RESIDUAL_BANDS + 1)
    this.real = kernel.floats(half + 1)
    this.imag = kernel.floats(half + 1)
    this.grain = kernel.floats(size)
    this.window = kernel.floats(size)
    this.ready = kernel.floats(half)
    this.tail = kernel.floats(half)

    for (let band = 0; band <= RESIDUAL_BANDS; band++) {
      const hz = band < RESIDUAL_BANDS ? RESIDUAL_CENTRES_HZ[band] : RESIDUAL_EDGES_HZ[band]
      this.firstBins[band] = Math.min(half, Math.ceil(hz / binHz) | 0)
    }
    for (let n = 0; n < size; n++) this.window[n] = Math.sin((Math.PI * (n + 0.5)) / size)
    for (let n = 0; n < stockLength; n++) {
      const angle = 2 * Math.PI * this.random.next()
      this.cosines[n] = Math.cos(angle)
      this.sines[n] = Math.sin(angle)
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
      const count = Math.min(output.length - from, ready.length - this.used)
      addPart(ready, this.used, output, from, count)
      this.used += count
      from += count
    }
  }

  private addGrain({ residualDb, levelDb }: Spectrum): void {
    const { kernel, fft, real, imag, levelsDb, grain, ready } = this
    for (let band = 0; band < RESIDUAL_BANDS; band++) levelsDb[band] = residualDb[band] + levelDb + this.binGainDb
    levelsDb[RESIDUAL_BANDS] = levelsDb[RESIDUAL_BANDS - 1]
    const startBytes = 4 * this.random.nextBits(START_BITS)
    const cosinesAt = this.cosines.byteOffset + startBytes
    const sinesAt = this.sines.byteOffset + startBytes
    const binsAt = this.firstBins.byteOffset
    kernel.shape(real.byteOffset, imag.byteOffset, cosinesAt, sinesAt, levelsDb.byteOffset, binsAt, RESIDUAL_BANDS)
    fft.real.set(real)
    fft.imag.set(imag)
    fft.inverse()
    grain.set(fft.samples)
    kernel.overlap(grain.byteOffset, this.window.byteOffset, ready.byteOffset, this.tail.byteOffset, ready.length)
    this.used = 0
  }
}
