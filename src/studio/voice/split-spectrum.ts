import { mixPart } from '../../dsp/mono-mixer.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import { copyPadded } from '../../dsp/sound.js'
import { FRAME_SECONDS, LOWEST_PITCH_HZ } from '../pitch/track.js'
import type { Take } from '../take.js'
import { HarmonicPart } from './harmonic-part.js'

/** Six periods keep each harmonic's lobe clear of its neighbours'. */
const WINDOW_PERIODS = 6
/** Every instant then lies under at least three windows. */
const SHORTEST_WINDOW_SECONDS = 3 * FRAME_SECONDS
export const LONGEST_WINDOW_SECONDS = WINDOW_PERIODS / LOWEST_PITCH_HZ

/** The spectra of a voice's harmonic part and of its residual, a frame at a time. They add up to the voice. */
export class SplitSpectrum {
  readonly harmonic: ShortTimeSpectrum
  readonly residual: ShortTimeSpectrum
  /** The sample on which the last frame was centred. */
  centre = 0
  private readonly part: HarmonicPart

  /** @param channel Which of the take's channels is split. With none it is their mix. */
  constructor(private readonly take: Take, channel?: number) {
    const { sampleRateHz, channels, weights } = take
    this.harmonic = new ShortTimeSpectrum(sampleRateHz)
    this.residual = new ShortTimeSpectrum(sampleRateHz)
    const read = (from: number, samples: Float32Array): void => channel === undefined
      ? mixPart(channels, weights, from, samples)
      : copyPadded(channels[channel], from, samples, 0, samples.length)
    this.part = new HarmonicPart(take, read, 2 * LONGEST_WINDOW_SECONDS * sampleRateHz)
  }

  measure(frame: number): void {
    const { sampleRateHz, pitchHz } = this.take
    const { part } = this, centre = (this.centre = Math.round(frame * FRAME_SECONDS * sampleRateHz))
    const windowSamples = sampleRateHz * Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / pitchHz[frame])
    part.cover(centre - windowSamples / 2, centre + windowSamples / 2)
    this.harmonic.measure(part.harmonic, centre - part.start, windowSamples)
    this.residual.measure(part.whole, centre - part.start, windowSamples)
    const { real, imag } = this.residual.fft, { real: harmonicReal, imag: harmonicImag } = this.harmonic.fft
    for (let bin = 0; bin < real.length; bin++) {
      real[bin] -= harmonicReal[bin]
      imag[bin] -= harmonicImag[bin]
    }
  }
}
