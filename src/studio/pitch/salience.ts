import { createFft } from '../../dsp/fft.js'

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
  private readonly fft = createFft(2048)
  private readonly frame = new Float32Array(WINDOW_SAMPLES)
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
      const offset = (0.5 * (before - after)) / (before - 2 * here + after)
      const octaves = Math.log2(ANALYSIS_RATE_HZ / (lag + offset) / LOWEST_HZ)
      const step = Math.round(STEPS_PER_OCTAVE * octaves)
      const height = here + 0.25 * (after - before) * offset
      if (step >= 0 && step < PITCH_STEPS) {
        scores[step] = Math.max(scores[step], height * (1 + FAVOUR_PER_OCTAVE * octaves))
      }
    }
  }

  /** Centre clipping: what is left is mostly the pulses, not the ringing of the formants between them. */
  private enhancePeaks(centre: number): void {
    const { frame, samples } = this, first = centre - WINDOW_SAMPLES / 2
    frame.fill(0)
    frame.set(samples.subarray(Math.max(0, first), first + WINDOW_SAMPLES), Math.max(0, -first))
    let sum = 0, power = 0
    for (let n = 0; n < WINDOW_SAMPLES; n++) {
      sum += frame[n]
      power += frame[n] * frame[n]
    }
    const offset = sum / WINDOW_SAMPLES
    const limit = CLIPPING_SHARE * Math.sqrt(Math.max(0, power / WINDOW_SAMPLES - offset ** 2))
    for (let n = 0; n < WINDOW_SAMPLES; n++) {
      const sample = frame[n] - offset
      frame[n] = sample - 0.5 * (Math.abs(sample + limit) - Math.abs(sample - limit))
    }
  }

  /** Each lag is scaled by the energy of the two stretches that it compares. */
  private correlate(): void {
    const { fft, frame, correlation } = this, { real, imag, samples } = fft
    samples.fill(0).set(frame)
    fft.forward()
    for (let bin = 0; bin < real.length; bin++) real[bin] = real[bin] * real[bin] + imag[bin] * imag[bin]
    imag.fill(0)
    fft.inverse()
    let energy = 2 * samples[0]
    const least = 1e-4 * energy + 1e-30
    for (let lag = 0; lag < correlation.length; lag++) {
      correlation[lag] = (2 * samples[lag]) / Math.max(least, energy)
      energy -= frame[lag] ** 2 + frame[WINDOW_SAMPLES - 1 - lag] ** 2
    }
  }
}
