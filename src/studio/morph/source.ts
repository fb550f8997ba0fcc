import { clamp, nextPowerOfTwo } from '../../dsp/math.js'
import { ENVELOPE_POINTS, ENVELOPE_STEP_HZ } from '../../envelope/envelope.js'
import type { MorphKernel } from '../../wasm/generated/morph.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { ShortTimeSpectrum } from '../../dsp/short-time.js'
import { PitchSpectrum } from './pitch-spectrum.js'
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
const OVERSAMPLING = 1.25
/**
 * The smooth spectrum is divided out and multiplied back, so a slightly old one does no harm. It is kept for so many
 * hops, unless the power changes by 1 dB or the pitch by half a semitone.
 */
const SMOOTH_HOPS = 3
const STEADY_POWER_RATIO = 1.26
const STEADY_PITCH_RATIO = 1.03

const isWithin = (ratio: number, a: number, b: number): boolean => a < ratio * b && b < ratio * a

/** Smooth spectra reach Nyquist, or 16 kHz. Whatever lies above that stays in the pitch spectra. */
export function smoothPoints(sampleRateHz: number): number {
  return clamp(Math.ceil(sampleRateHz / 2 / ENVELOPE_STEP_HZ), ENVELOPE_POINTS, 2 * ENVELOPE_POINTS)
}

/** One sound, split a frame at a time into a smooth spectrum that its channels share, and a pitch spectrum for each. */
export class MorphSource {
  readonly smooth: SmoothSpectrum
  /** Squeezed to a lower pitch, the pitch spectra end before Nyquist. */
  binCount = 0
  /** The frame's mean square, over all channels. */
  power = 0
  /** How far the morph's fundamental has run ahead of this sound's. */
  leadTurns = 0
  /** How far this frame is from simply following on from the last, in hops: 0 when the sound plays as recorded. */
  slip = 0
  private readonly spectra: ShortTimeSpectrum[]
  private readonly pitchSpectra: PitchSpectrum[]
  private readonly gains = new BinGains()
  private ratio = 1
  private pitchHz = NaN
  private centre = NaN
  /** The frame from which the smooth spectrum was taken. */
  private smoothed = { hopsAgo: 0, power: NaN, pitchHz: NaN }

  constructor(
    private readonly channels: readonly Float32Array[],
    private readonly framing: Framing,
    smoothing: Smoothing,
    kernel: MorphKernel,
  ) {
    const mostOwnBins = nextPowerOfTwo(OVERSAMPLING * MOST_RATIO * framing.fftSize) / 2 + 1
    this.smooth = new SmoothSpectrum(smoothPoints(framing.sampleRateHz), smoothing)
    this.spectra = channels.map(() => new ShortTimeSpectrum(framing.sampleRateHz))
    this.pitchSpectra = channels.map(() => new PitchSpectrum(kernel, framing.fftSize / 2 + 1, mostOwnBins))
  }

  /** A lone channel stands for all. */
  pitchSpectrum(channel: number): PitchSpectrum {
    return this.pitchSpectra[channel % this.pitchSpectra.length]
  }

  /** Call it once a hop. */
  measure(seconds: number, pitchHz: number, morphPitchHz: number): void {
    const { spectra, channels } = this, { sampleRateHz, windowSamples, fftSize } = this.framing
    const centre = Math.round(seconds * sampleRateHz), ratio = clamp(morphPitchHz / pitchHz, 1 / MOST_RATIO, MOST_RATIO)
    this.advance(centre, pitchHz, ratio)
    // Stretching a spectrum widens its lobes. Under a window longer by as much, they end up as wide as the morph's own.
    const leastSize = ratio === 1 ? fftSize : OVERSAMPLING * ratio * windowSamples
    spectra.forEach((spectrum, channel) =>
      spectrum.measure(channels[channel], centre, ratio * windowSamples, leastSize))

    const { binHz } = spectra[0], density = spectra[0].density(spectra)
    this.power = spectra[0].power
    const { smoothed, power } = this
    const isSteady = isWithin(STEADY_POWER_RATIO, power, smoothed.power) &&
      isWithin(STEADY_PITCH_RATIO, pitchHz, smoothed.pitchHz)
    if (++smoothed.hopsAgo === SMOOTH_HOPS || !isSteady) {
      this.smooth.measure(density, binHz, pitchHz)
      this.smoothed = { hopsAgo: 0, power, pitchHz }
    }

    const stepHz = sampleRateHz / fftSize / ratio, stride = stepHz / binHz
    this.binCount = Math.min(fftSize / 2 + 1, Math.ceil((density.length - 1) / stride))
    const gains = this.gains.read(this.smooth.envelopeDb, stepHz, this.binCount, -0.5)
    spectra.forEach((spectrum, channel) => this.pitchSpectra[channel].draw(spectrum, stride, gains))
  }

  private advance(centre: number, pitchHz: number, ratio: number): void {
    const { sampleRateHz, hopSamples } = this.framing, stepSamples = centre - this.centre
    if (!Number.isNaN(stepSamples)) {
      const morphHz = (ratio * pitchHz + this.ratio * this.pitchHz) / 2, ownHz = (pitchHz + this.pitchHz) / 2
      this.leadTurns += (morphHz * hopSamples - ownHz * stepSamples) / sampleRateHz
      this.slip = Math.abs(ratio - stepSamples / hopSamples)
    }
    this.centre = centre
    this.ratio = ratio
    this.pitchHz = pitchHz
  }
}
