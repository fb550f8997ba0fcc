// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Kit files hold sounds as these bands measure them, so any change here needs a new format version.
import { HANN, WindowedFft, reachOf } from '../dsp/windowed-fft.js'
import { Band, type BandShape } from '../voice/band.js'
import { WIDE_HOP_SAMPLES } from '../voice/constants.js'
import type { Int } from '../wasm/int.js'

export const BAND_COUNT = 20
/** The bands are evenly spaced in Hz below the knee, and in octaves above it, as in hearing. */
const KNEE_HZ = 500
/** What lies higher tells microphones apart better than it does sounds. */
const TOP_HZ = 8500
/** A period of a low voice, and about the length of a consonant's burst. */
const WINDOW_SECONDS = 0.0107
const FFT_SIZE = 256
const WHOLE_VOICE: BandShape = {
  hopSamples: WIDE_HOP_SAMPLES, historySamples: FFT_SIZE,
  topHz: 9200, filterSeconds: 0.0016, highPassHz: 25, lowPassHz: Infinity,
}
/** Stands for digital silence, whose logarithm is of no use. It is under the noise of 16 bits. */
const LEAST_POWER = 1e-12

/** Where a frequency lies among the bands, whose centres are at whole numbers. */
export function bandAt(hz: number): number {
  return (Math.log(1 + hz / KNEE_HZ) / Math.log(1 + TOP_HZ / KNEE_HZ)) * (BAND_COUNT + 0.5) - 0.5
}

/** The power of the last few milliseconds in overlapping bands, alike at every sample rate. */
export class HitBands {
  readonly powers = new Float64Array(BAND_COUNT)
  /** Their sum. */
  power = 0
  private readonly voice: Band
  private readonly spectrum = new WindowedFft(FFT_SIZE)
  /** Each bin's place among the bands. */
  private readonly places = new Float64Array(FFT_SIZE >> 1)

  constructor(sampleRateHz: number, hopSamples: Int) {
    const voice = new Band(sampleRateHz, hopSamples, WHOLE_VOICE)
    this.voice = voice
    for (let bin = 0; bin < this.places.length; bin++) this.places[bin] = bandAt((bin * voice.rateHz) / FFT_SIZE)
  }

  process(hop: Float32Array): void {
    const { voice, spectrum, places, powers } = this
    const { real, imag } = spectrum.fft
    const windowSamples = WINDOW_SECONDS * voice.rateHz
    const reach = reachOf(windowSamples)
    voice.process(hop)
    voice.copyLatest(spectrum.frame, (FFT_SIZE >> 1) - reach, 2 * reach + 1)
    spectrum.transform(windowSamples, HANN)

    const scale = 2 / (HANN.power * windowSamples * FFT_SIZE)
    powers.fill(LEAST_POWER)
    for (let bin = 1; bin < places.length && places[bin] < BAND_COUNT; bin++) {
      const power = scale * (real[bin] * real[bin] + imag[bin] * imag[bin])
      const below = places[bin] | 0
      const share = places[bin] - below
      powers[below] += (1 - share) * power
      if (below + 1 < BAND_COUNT) powers[below + 1] += share * power
    }
    this.power = 0
    for (let band = 0; band < BAND_COUNT; band++) this.power += powers[band]
  }
}
