import { mix } from '../../dsp/math.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from '../../morph/envelope.js'
import { FormantShift, shiftWeight } from '../../morph/formant-shift.js'
import type { Interpolator } from '../../morph/interpolator.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { HANN_POWER } from '../spectrum/short-time.js'
import type { Inverter } from './inverter.js'
import { PhaseGuess } from './phase-guess.js'
import type { Smoothing } from './smooth-spectrum.js'
import { type Framing, MorphSource, pointsToNyquist } from './source.js'

/** What one sound brings to one frame. */
export interface Side {
  seconds: number
  pitchHz: number
  isVoiced: boolean
  /** Against this sound's loud parts. */
  presence: number
  loudPower: number
}

export interface FramePlan {
  sides: readonly [Side, Side]
  amount: number
  /** The amount for the spectra. A sound that is resting has none of its own, and yields to the other. */
  weight: number
  pitchHz: number
}

/** How the smooth spectra are found, and how one leads to the other. */
export interface Method {
  smoothing: Smoothing
  interpolator: Interpolator
}

/** Loudness grows as about this power of a sound's power, so halfway to silence is half as loud. */
const LOUDNESS_EXPONENT = 0.3
/** An unvoiced sound's phases would spoil the other's harmonics, so its claim to lend them is this much less. */
const UNVOICED_CLAIM = 0.1

/** Makes each frame of one channel of the morph: pitch spectra crossfaded, times the smooth spectra interpolated. */
export class FrameMixer {
  private readonly sources: readonly [MorphSource, MorphSource]
  private readonly phases: PhaseGuess
  private readonly shift: FormantShift
  private readonly smoothDb: Envelope
  private readonly gains = new BinGains()

  constructor(first: Float32Array, second: Float32Array, private readonly framing: Framing, private readonly method: Method) {
    this.sources = [new MorphSource(first, framing, method.smoothing), new MorphSource(second, framing, method.smoothing)]
    this.phases = new PhaseGuess(this.sources)
    this.shift = new FormantShift(framing.hopSamples / framing.sampleRateHz)
    this.smoothDb = createEnvelope(pointsToNyquist(framing.sampleRateHz))
  }

  process(plan: FramePlan, frame: Inverter): void {
    const { sides, weight, pitchHz } = plan, { sampleRateHz, fftSize } = this.framing
    this.sources.forEach((source, side) => source.measure(sides[side].seconds, sides[side].pitchHz, pitchHz))
    this.interpolateSmooth(weight)
    this.mixMagnitudes(plan, frame.magnitudes)
    const claimOf = (side: number): number => (side === 0 ? 1 - weight : weight) * (sides[side].isVoiced ? 1 : UNVOICED_CLAIM)
    const spacing = (pitchHz * fftSize) / sampleRateHz
    const isVoiced = sides[0].isVoiced || sides[1].isVoiced
    this.phases.choose([claimOf(0), claimOf(1)], isVoiced, spacing)
    this.phases.write(spacing, frame.real, frame.imag)
    if (!isVoiced) this.phases.scatter(frame.real, frame.imag)
  }

  private interpolateSmooth(weight: number): void {
    const { smoothDb, shift } = this, from = this.sources[0].smooth.envelopeDb, to = this.sources[1].smooth.envelopeDb
    for (let point = 0; point < smoothDb.length; point++) smoothDb[point] = from[point] + weight * (to[point] - from[point])
    shift.amount = weight
    shift.renew(this.method.interpolator, from, to)
    for (let point = 0; point < ENVELOPE_POINTS; point++) smoothDb[point] += shiftWeight(weight) * shift.shiftDb[point]
  }

  private mixMagnitudes({ sides, amount, weight }: FramePlan, magnitudes: Float32Array): void {
    const [first, second] = this.sources, { sampleRateHz, fftSize, windowSamples } = this.framing
    const gains = this.gains.read(this.smoothDb, sampleRateHz / fftSize, magnitudes.length, 0.5)
    const sharedBins = Math.min(first.binCount, second.binCount)
    let squares = 0
    for (let bin = 0; bin < magnitudes.length; bin++) {
      const from = Math.sqrt(first.real[bin] ** 2 + first.imag[bin] ** 2), to = Math.sqrt(second.real[bin] ** 2 + second.imag[bin] ** 2)
      const magnitude = gains[bin] * (bin < sharedBins ? from + weight * (to - from) : from + to)
      magnitudes[bin] = magnitude
      squares += magnitude * magnitude
    }
    // Each sound's loudness is taken against its own loud parts, so that a quiet recording counts as much as a loud one.
    const [fromLoudness, toLoudness] = [0, 1].map((side) => (this.sources[side].power / sides[side].loudPower) ** LOUDNESS_EXPONENT)
    const loudPower = sides[0].loudPower ** (1 - amount) * sides[1].loudPower ** amount
    const power = loudPower * mix(fromLoudness, toLoudness, amount) ** (1 / LOUDNESS_EXPONENT)
    const scale = squares > 0 ? Math.sqrt((power * HANN_POWER * windowSamples * fftSize) / (2 * squares)) : 0
    for (let bin = 0; bin < magnitudes.length; bin++) magnitudes[bin] *= scale
  }
}
