import { FRAME_SECONDS } from '../pitch/track.js'
import { ShortTimeSpectrum } from '../spectrum/short-time.js'
import type { Take } from '../take.js'
import { harmonicPart } from './harmonic-part.js'

/** Six periods keep each harmonic's lobe clear of its neighbours'. */
const WINDOW_PERIODS = 6
/** Every instant then lies under at least three windows. */
const SHORTEST_WINDOW_SECONDS = 3 * FRAME_SECONDS

/** The spectra of a voice's harmonic part and of its residual, a frame at a time. They add up to the voice. */
export class SplitSpectrum {
  readonly harmonic: ShortTimeSpectrum
  readonly residual: ShortTimeSpectrum
  private readonly harmonicSamples: Float32Array

  /** @param samples One of the take's channels, or their mix. */
  constructor(private readonly take: Take, readonly samples: Float32Array) {
    this.harmonic = new ShortTimeSpectrum(take.sampleRateHz)
    this.residual = new ShortTimeSpectrum(take.sampleRateHz)
    this.harmonicSamples = harmonicPart(samples, take)
  }

  measure(frame: number): void {
    const { sampleRateHz, pitchHz } = this.take
    const centre = Math.round(frame * FRAME_SECONDS * sampleRateHz)
    const windowSamples = sampleRateHz * Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / pitchHz[frame])
    this.harmonic.measure(this.harmonicSamples, centre, windowSamples)
    this.residual.measure(this.samples, centre, windowSamples)
    const { real, imag } = this.residual.fft, { real: harmonicReal, imag: harmonicImag } = this.harmonic.fft
    for (let bin = 0; bin < real.length; bin++) {
      real[bin] -= harmonicReal[bin]
      imag[bin] -= harmonicImag[bin]
    }
  }
}
