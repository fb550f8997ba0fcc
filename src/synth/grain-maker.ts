// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { SimdFft, fftBytes } from '../dsp/fft.js'
import { nextPowerOfTwo } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import { powerToDb } from '../dsp/units.js'
import { GrainKernel } from '../wasm/generated/grain.js'
import { RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ, RESIDUAL_EDGES_HZ } from '../instrument/template.js'
import type { Spectrum } from './spectrum.js'

/** Short enough to follow a tongued attack, long enough to tell the lowest bands apart. */
const GRAIN_SECONDS = 0.01
/** Each grain takes its phases from a stock, starting at one of so many places. Two starts share no bin's phase. */
const START_BITS = 12
/** The kernel reads the stock in whole vectors. */
const SPARE_BINS = 4

/** Makes windowed grains of noise, with a residual's magnitudes and random phases. */
export class GrainMaker {
  /** What `make` last made. Overlap grains by half: the squares of their sine windows add up to 1. */
  readonly grain: Float32Array
  private readonly fft: SimdFft
  private readonly kernel: GrainKernel
  private readonly cosines: Float32Array
  private readonly sines: Float32Array
  private readonly levelsDb: Float32Array
  /** The first bin at or past each band's centre, and then the bin after the last band. */
  private readonly firstBins: Int32Array
  private readonly window: Float32Array
  /** From a power per hertz to the magnitude of a bin. */
  private readonly binGainDb: number

  constructor(sampleRateHz: number) {
    const size = nextPowerOfTwo(GRAIN_SECONDS * sampleRateHz)
    const half = size >> 1
    const binHz = sampleRateHz / size
    const stockLength = (1 << START_BITS) + half + SPARE_BINS
    const kernel = new GrainKernel(4 * (2 * stockLength + size) + fftBytes(size))
    const fft = new SimdFft(size, kernel)
    this.kernel = kernel
    this.fft = fft
    this.grain = fft.samples
    this.binGainDb = powerToDb((size * size * binHz) / 2)
    this.cosines = kernel.floats(stockLength)
    this.sines = kernel.floats(stockLength)
    this.levelsDb = kernel.floats(RESIDUAL_BANDS + 1)
    this.firstBins = kernel.integers(RESIDUAL_BANDS + 1)
    this.window = kernel.floats(size)

    for (let band = 0; band <= RESIDUAL_BANDS; band++) {
      const hz = band < RESIDUAL_BANDS ? RESIDUAL_CENTRES_HZ[band] : RESIDUAL_EDGES_HZ[band]
      this.firstBins[band] = Math.min(half, Math.ceil(hz / binHz) | 0)
    }
    for (let n = 0; n < size; n++) this.window[n] = Math.sin((Math.PI * (n + 0.5)) / size)
    const random = new Random(1)
    for (let n = 0; n < stockLength; n++) {
      const angle = 2 * Math.PI * random.next()
      this.cosines[n] = Math.cos(angle)
      this.sines[n] = Math.sin(angle)
    }
  }

  make({ residualDb, levelDb }: Spectrum, random: Random): void {
    const { kernel, fft, levelsDb, grain } = this
    for (let band = 0; band < RESIDUAL_BANDS; band++) levelsDb[band] = residualDb[band] + levelDb + this.binGainDb
    levelsDb[RESIDUAL_BANDS] = levelsDb[RESIDUAL_BANDS - 1]
    const startBytes = 4 * random.nextBits(START_BITS)
    kernel.shape(
      fft.real.byteOffset, fft.imag.byteOffset, this.cosines.byteOffset + startBytes,
      this.sines.byteOffset + startBytes, levelsDb.byteOffset, this.firstBins.byteOffset, RESIDUAL_BANDS,
    )
    fft.inverse()
    kernel.applyWindow(grain.byteOffset, this.window.byteOffset, grain.length)
  }
}
