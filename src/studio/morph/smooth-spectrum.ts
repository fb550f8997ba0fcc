import { ENVELOPE_POINTS, type Envelope } from '../../envelope/envelope.js'
import { FRAME_SECONDS } from '../pitch/track.js'
import { ANALYSIS_RATE_HZ } from '../pitch/salience.js'
import { CepstralEnvelope, MelCepstrum } from '../spectrum/cepstrum.js'
import { PeakEnvelope } from '../spectrum/peak-envelope.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import type { Take } from '../take.js'

/** How a spectrum is smoothed, to be told apart from its pitch. */
export type Smoothing = 'mfcc' | 'peaks' | 'cepstral'

/** Four periods is the least under which a Hann window parts the harmonics. */
export const WINDOW_PERIODS = 4
/** A shorter window would sharpen attacks only a little, and take many more frames. */
export const SHORTEST_WINDOW_SECONDS = 0.04
/**
 * Against the number of bands. With fewer coefficients the formants' tips would stay in the pitch spectrum, and move
 * with the pitch.
 */
const MFCC_SHARE = 0.5

/** One frame of the smooth spectrogram: a spectrum's broad shape in power per hertz, with no trace of its pitch. */
export class SmoothSpectrum {
  readonly envelopeDb: Envelope
  private readonly peaks: PeakEnvelope
  private readonly mel?: MelCepstrum
  private readonly cepstral?: CepstralEnvelope

  constructor(points: number, smoothing: Smoothing) {
    this.peaks = new PeakEnvelope(points)
    this.envelopeDb = this.peaks.envelopeDb
    if (smoothing === 'mfcc') this.mel = new MelCepstrum(points, MFCC_SHARE)
    if (smoothing === 'cepstral') this.cepstral = new CepstralEnvelope()
  }

  measure(density: Float32Array, binHz: number, pitchHz: number): void {
    // The mel bands start from the peaks, since the narrow low ones would otherwise pick out a high voice's harmonics.
    this.peaks.measure(density, binHz, pitchHz)
    this.mel?.process(this.envelopeDb)
    this.cepstral?.redraw(density, binHz, this.envelopeDb)
  }
}

/** Gives a frame's envelope up to 8 kHz, in an array that the next call overwrites. */
export function envelopeReader(take: Take, smoothing: Smoothing): (frame: number) => Envelope {
  const spectrum = new ShortTimeSpectrum(ANALYSIS_RATE_HZ), smooth = new SmoothSpectrum(ENVELOPE_POINTS, smoothing)
  return (frame) => {
    const pitchHz = take.pitchHz[frame], windowSeconds = Math.max(SHORTEST_WINDOW_SECONDS, WINDOW_PERIODS / pitchHz)
    const centre = Math.round(frame * FRAME_SECONDS * ANALYSIS_RATE_HZ)
    spectrum.measure(take.narrow, centre, windowSeconds * ANALYSIS_RATE_HZ)
    smooth.measure(spectrum.density(), spectrum.binHz, pitchHz)
    return smooth.envelopeDb
  }
}
