import { SimdFft, fftBytes } from '../../dsp/fft.js'
import { peakHeight, peakOffset } from '../../dsp/peak.js'
import { copyPadded } from '../../dsp/sound.js'
import { PeriodKernel } from '../../wasm/generated/period.js'

/** Holds the harmonics that tell the pitch, and the band in which envelopes are compared. */
export const ANALYSIS_RATE_HZ = 16000
/** From under a bass guitar's low E to over a flute's top C. */
const LOWEST_HZ = 39
const HIGHEST_HZ = 2200
/** The search is on a grid of thirds of a semitone. */
export const STEPS_PER_OCTAVE = 36
export const PITCH_STEPS = Math.ceil(STEPS_PER_OCTAVE * Math.log2(HIGHEST_HZ / LOWEST_HZ))
/** Two of the longest periods. */
const WINDOW_SAMPLES = 832
const FFT_SIZE = 2048
const LONGEST_LAG = Math.floor(ANALYSIS_RATE_HZ / LOWEST_HZ)
/** Against the frame's RMS. More would lose the quieter half of a frame in which a note swells. */
const CLIPPING_SHARE = 0.3
/**
 * What repeats after one period also does after two, so the higher pitch is favoured. Over 0.1, a strong second
 * harmonic wins.
 */
const FAVOUR_PER_OCTAVE = 0.07

export function stepHz(step: number): number {
  return LOWEST_HZ * 2 ** (step / STEPS_PER_OCTAVE)
}

/** How well each pitch on the grid fits one frame: the peaks of the autocorrelation of the peak-enhanced waveform. */
export class PitchSalience {
  /** 0 where there is no peak, and near 1 for an exact repetition. */
  readonly scores = new Float32Array(PITCH_STEPS)
  private readonly kernel = new PeriodKernel(fftBytes(FFT_SIZE) + 4 * WINDOW_SAMPLES)
  private readonly fft = new SimdFft(FFT_SIZE, this.kernel)
  private readonly frame = this.kernel.floats(WINDOW_SAMPLES)
  private readonly correlation = new Float32Array(LONGEST_LAG + 2)

  constructor(private readonly samples: Float32Array) {}

  measure(centre: number): void {
    this.enhancePeaks(centre)
    this.correlate()
    const { correlation, scores } = this
    scores.fill(0)
    // Until the correlation first falls through zero, a peak is only ripple on the lobe at no lag.
    let lag = 1
    while (lag <= LONGEST_LAG && correlation[lag] > 0) lag++
    for (; lag <= LONGEST_LAG; lag++) {
      const before = correlation[lag - 1], here = correlation[lag], after = correlation[lag + 1]
      if (here <= 0 || here <= before || here < after) continue
      const octaves = Math.log2(ANALYSIS_RATE_HZ / (lag + peakOffset(before, here, after)) / LOWEST_HZ)
      const step = Math.round(STEPS_PER_OCTAVE * octaves)
      const height = peakHeight(before, here, after)
      if (step >= 0 && step < PITCH_STEPS) {
        scores[step] = Math.max(scores[step], height * (1 + FAVOUR_PER_OCTAVE * octaves))
      }
    }
  }

  /** Centre clipping: what is left is mostly the pulses, not the ringing of the formants between them. */
  private enhancePeaks(centre: number): void {
    const { frame, kernel } = this
    copyPadded(this.samples, centre - WINDOW_SAMPLES / 2, frame, 0, WINDOW_SAMPLES)
    const power = kernel.removeMean(frame.byteOffset, WINDOW_SAMPLES)
    kernel.clipCentre(frame.byteOffset, WINDOW_SAMPLES, CLIPPING_SHARE * Math.sqrt(power))
  }

  /** Each lag is scaled by the energy of the two stretches that it compares. */
  private correlate(): void {
    const { fft, frame, correlation } = this, { real, imag, samples } = fft
    samples.fill(0, WINDOW_SAMPLES).set(frame)
    fft.forward()
    this.kernel.squareBins(real.byteOffset, imag.byteOffset, real.length)
    fft.inverse()
    let energy = 2 * samples[0]
    const least = 1e-4 * energy + 1e-30
    for (let lag = 0; lag < correlation.length; lag++) {
      correlation[lag] = (2 * samples[lag]) / (energy > least ? energy : least)
      const early = frame[lag], late = frame[WINDOW_SAMPLES - 1 - lag]
      energy -= early * early + late * late
    }
  }
}
