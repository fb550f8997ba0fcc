import { clamp } from '../../dsp/math.js'
import { ENVELOPE_POINTS, ENVELOPE_STEP_HZ } from '../../morph/envelope.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { ShortTimeSpectrum } from '../spectrum/short-time.js'
import { SmoothSpectrum, type Smoothing } from './smooth-spectrum.js'

/** The morph's own spectrogram. */
export interface Framing {
  sampleRateHz: number
  windowSamples: number
  hopSamples: number
  fftSize: number
}

/** A sound that must move further than two octaves has little weight left in the morph, and is moved only this far. */
const MOST_RATIO = 4
/** Padding, so that a straight line between bins is a fair reading. */
const OVERSAMPLING = 1.5

export const pointsToNyquist = (sampleRateHz: number): number => Math.max(ENVELOPE_POINTS, Math.ceil(sampleRateHz / 2 / ENVELOPE_STEP_HZ))

/** One channel of one sound, split a frame at a time into its smooth spectrum and its pitch spectrum. */
export class MorphSource {
  readonly smooth: SmoothSpectrum
  /** The pitch spectrum: the spectrum over its smooth shape, stretched to the morph's pitch. Its mean square is about 1. */
  readonly real: Float32Array
  readonly imag: Float32Array
  /** Squeezed to a lower pitch, it ends before Nyquist. */
  binCount = 0
  /** The frame's mean square. */
  power = 0
  private readonly spectrum: ShortTimeSpectrum
  private readonly gains = new BinGains()
  /** How far this frame is from simply following on from the last, in hops: 0 when the sound plays as recorded. */
  slip = 0
  private ratio = 1
  private pitchHz = NaN
  private centre = NaN
  /** How far the morph's fundamental has run ahead of this sound's. */
  leadTurns = 0

  constructor(private readonly samples: Float32Array, private readonly framing: Framing, smoothing: Smoothing) {
    this.spectrum = new ShortTimeSpectrum(framing.sampleRateHz)
    this.smooth = new SmoothSpectrum(pointsToNyquist(framing.sampleRateHz), smoothing)
    this.real = new Float32Array(framing.fftSize / 2 + 1)
    this.imag = new Float32Array(framing.fftSize / 2 + 1)
  }

  /** Call it once a hop. */
  measure(seconds: number, pitchHz: number, morphPitchHz: number): void {
    const { spectrum } = this, { sampleRateHz, windowSamples, hopSamples, fftSize } = this.framing
    const centre = Math.round(seconds * sampleRateHz), ratio = clamp(morphPitchHz / pitchHz, 1 / MOST_RATIO, MOST_RATIO)
    if (!Number.isNaN(this.centre)) {
      const morphTurns = (ratio * pitchHz + this.ratio * this.pitchHz) * hopSamples, ownTurns = (pitchHz + this.pitchHz) * (centre - this.centre)
      this.slip = Math.abs(ratio - (centre - this.centre) / hopSamples)
      this.leadTurns += (morphTurns - ownTurns) / (2 * sampleRateHz)
    }
    this.centre = centre
    this.ratio = ratio
    this.pitchHz = pitchHz

    // Stretching a spectrum widens its lobes. Under a window longer by as much, they end up as wide as the morph's own.
    spectrum.measure(this.samples, centre, ratio * windowSamples, ratio === 1 ? fftSize : OVERSAMPLING * ratio * windowSamples)
    const density = spectrum.density()
    let sum = 0
    for (let bin = 0; bin < density.length; bin++) sum += density[bin]
    this.power = sum * spectrum.binHz
    this.smooth.measure(density, spectrum.binHz, pitchHz)
    this.flatten()
  }

  private flatten(): void {
    const { real, imag, spectrum } = this, { real: ownReal, imag: ownImag } = spectrum.fft
    const stepHz = this.framing.sampleRateHz / this.framing.fftSize / this.ratio, stride = stepHz / spectrum.binHz
    const binCount = Math.min(real.length, Math.ceil((ownReal.length - 1) / stride)), scale = Math.sqrt(spectrum.densityScale)
    const gains = this.gains.read(this.smooth.envelopeDb, stepHz, binCount, -0.5)
    for (let bin = 0; bin < binCount; bin++) {
      const place = bin * stride, below = place | 0, part = place - below, gain = scale * gains[bin]
      real[bin] = gain * (ownReal[below] + part * (ownReal[below + 1] - ownReal[below]))
      imag[bin] = gain * (ownImag[below] + part * (ownImag[below + 1] - ownImag[below]))
    }
    real.fill(0, binCount)
    imag.fill(0, binCount)
    this.binCount = binCount
  }
}
