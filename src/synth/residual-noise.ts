import { type RealFft, createFft } from '../dsp/fft.js'
import { nextPowerOfTwo } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import { CIRCLE_BITS, COSINES, SINES } from '../dsp/unit-circle.js'
import { RESIDUAL_BANDS, RESIDUAL_EDGES_HZ } from '../instrument/template.js'
import type { Spectrum } from './spectrum.js'

/** Short enough to follow a tongued attack, long enough to tell the lowest bands apart. */
const GRAIN_SECONDS = 0.01
const NEPERS_PER_DB = Math.LN10 / 20

/** Each grain takes a run of phases from a stock, at a random place. Two runs share no bin's phase unless they start alike. */
const OFFSET_BITS = 13
/** The bins of a grain at the highest sample rate. */
const MOST_BINS = 2048
const stock = new Random()
const STOCK_ANGLES = Uint16Array.from({ length: 2 ** OFFSET_BITS + MOST_BINS }, () => stock.nextBits(CIRCLE_BITS))
const STOCK_COSINES = new Float32Array(STOCK_ANGLES).map((angle) => COSINES[angle])
const STOCK_SINES = new Float32Array(STOCK_ANGLES).map((angle) => SINES[angle])

/** Breath, bow and finger noise: overlapping grains with the residual's magnitudes and random phases. */
export class ResidualNoise {
  private readonly fft: RealFft
  private readonly random: Random
  /** A sine window, whose squares add up to 1, as unrelated grains need. */
  private readonly window: Float32Array
  /** The first bin at or past each band's centre, and then the bin after the last band. */
  private readonly centreBins: Int32Array
  private readonly ready: Float32Array
  private readonly tail: Float32Array
  private readonly magnitudePerDensity: number
  private used = 0

  constructor(sampleRateHz: number, seed: number) {
    const size = nextPowerOfTwo(GRAIN_SECONDS * sampleRateHz)
    const binHz = sampleRateHz / size
    const edges = RESIDUAL_EDGES_HZ
    this.fft = createFft(size)
    this.random = new Random(seed)
    this.window = Float32Array.from({ length: size }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / size))
    this.centreBins = Int32Array.from(edges, (hz, band) => Math.ceil((hz + (edges[band + 1] ?? hz)) / 2 / binHz))
    this.ready = new Float32Array(size / 2)
    this.tail = new Float32Array(size / 2)
    this.magnitudePerDensity = size * Math.sqrt(binHz / 2)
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
    const { centreBins, window, ready, tail } = this
    const { real, imag, samples } = this.fft
    const half = ready.length
    const offset = this.random.nextBits(OFFSET_BITS)
    real.fill(0)
    imag.fill(0)
    for (let band = 0; band < RESIDUAL_BANDS; band++) {
      // From centre to centre the level is a straight line in dB.
      const riseDb = residualDb[Math.min(RESIDUAL_BANDS - 1, band + 1)] - residualDb[band]
      const ratio = Math.exp((NEPERS_PER_DB * riseDb) / Math.max(1, centreBins[band + 1] - centreBins[band]))
      const end = Math.min(half, centreBins[band + 1])
      let magnitude = this.magnitudePerDensity * Math.exp(NEPERS_PER_DB * (levelDb + residualDb[band]))
      for (let bin = centreBins[band]; bin < end; bin++) {
        real[bin] = magnitude * STOCK_COSINES[offset + bin]
        imag[bin] = magnitude * STOCK_SINES[offset + bin]
        magnitude *= ratio
      }
    }
    this.fft.inverse()
    for (let n = 0; n < half; n++) {
      ready[n] = tail[n] + window[n] * samples[n]
      tail[n] = window[half + n] * samples[half + n]
    }
    this.used = 0
  }
}
