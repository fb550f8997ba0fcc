import { mix } from '../../dsp/math.js'
import { HANN } from '../../dsp/windowed-fft.js'
import { ENVELOPE_POINTS, type Envelope, createEnvelope } from '../../envelope/envelope.js'
import { FormantShift, shiftWeight } from '../../envelope/formant-shift.js'
import type { Interpolator } from '../../envelope/interpolator.js'
import { MorphKernel } from '../../wasm/generated/morph.js'
import { BinGains } from '../spectrum/bin-gains.js'
import { Inverter, inverterBytes } from './inverter.js'
import { PhaseGuess } from './phase-guess.js'
import type { Smoothing } from './smooth-spectrum.js'
import { type Framing, MorphSource, smoothPoints } from './source.js'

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
/** The borrowed phases start so near that one round is enough. Each further one makes a voice a little less clear. */
const INVERSION_ITERATIONS = 1
/** The formants' shift is steadied over about this many hops, so measuring it more often would add little. */
const HOPS_PER_SHIFT = 3
/** A channel's two pitch spectra, with their longest sources, take under this for each point of the FFT. */
const SPECTRA_BYTES_PER_POINT = 4 * 24

/** Makes each frame of the morph: the pitch spectra crossfaded, times the smooth spectra interpolated. */
export class FrameMixer {
  /** Where each channel's frame is written. */
  readonly frames: readonly Inverter[]
  private readonly kernel: MorphKernel
  private readonly binGains: Float32Array
  private readonly sources: readonly [MorphSource, MorphSource]
  private readonly phases: PhaseGuess
  private readonly shift: FormantShift
  private readonly smoothDb: Envelope
  private readonly gains = new BinGains()
  private hops = 0

  /** @param sounds The channels of each: one, or as many as the other has. */
  constructor(sounds: readonly Float32Array[][], private readonly framing: Framing, private readonly method: Method) {
    const channelCount = Math.max(sounds[0].length, sounds[1].length)
    const channelBytes = inverterBytes(framing, INVERSION_ITERATIONS) + SPECTRA_BYTES_PER_POINT * framing.fftSize
    const kernel = (this.kernel = new MorphKernel(channelCount * channelBytes))
    this.frames = Array.from({ length: channelCount }, () => new Inverter(framing, INVERSION_ITERATIONS, kernel))
    this.binGains = kernel.floats(framing.fftSize / 2 + 1)
    const [first, second] = sounds.map((channels) => new MorphSource(channels, framing, method.smoothing, kernel))
    this.sources = [first, second]
    this.phases = new PhaseGuess(this.sources, this.frames, kernel)
    this.shift = new FormantShift((HOPS_PER_SHIFT * framing.hopSamples) / framing.sampleRateHz)
    this.smoothDb = createEnvelope(smoothPoints(framing.sampleRateHz))
  }

  process(plan: FramePlan): void {
    const { sides, weight, pitchHz } = plan, { sampleRateHz, fftSize, windowSamples } = this.framing
    this.sources.forEach((source, side) => source.measure(sides[side].seconds, sides[side].pitchHz, pitchHz))
    this.interpolateSmooth(weight)
    this.binGains.set(this.gains.read(this.smoothDb, sampleRateHz / fftSize, fftSize / 2 + 1, 0.5))
    const squares = this.frames.reduce((sum, _, channel) => sum + this.mixMagnitudes(channel, weight), 0)
    const wantedSquares = (this.powerOf(plan) * HANN.power * windowSamples * fftSize * this.frames.length) / 2
    const scale = squares > 0 ? Math.sqrt(wantedSquares / squares) : 0
    for (const { magnitudes } of this.frames) this.kernel.scale(magnitudes.byteOffset, magnitudes.length, scale)

    const claimOf = (side: number): number =>
      (side === 0 ? 1 - weight : weight) * (sides[side].isVoiced ? 1 : UNVOICED_CLAIM)
    const isVoiced = sides[0].isVoiced || sides[1].isVoiced
    this.phases.process([claimOf(0), claimOf(1)], isVoiced, (pitchHz * fftSize) / sampleRateHz)
  }

  private interpolateSmooth(weight: number): void {
    const { smoothDb, shift } = this, from = this.sources[0].smooth.envelopeDb, to = this.sources[1].smooth.envelopeDb
    for (let point = 0; point < smoothDb.length; point++) {
      smoothDb[point] = from[point] + weight * (to[point] - from[point])
    }
    if (this.hops++ % HOPS_PER_SHIFT === 0) shift.renew(this.method.interpolator, from, to, weight)
    const { shiftDb } = shift, gain = shiftWeight(weight)
    for (let point = 0; point < ENVELOPE_POINTS; point++) smoothDb[point] += gain * shiftDb[point]
  }

  /** Returns the sum of their squares. */
  private mixMagnitudes(channel: number, weight: number): number {
    const [first, second] = this.sources, { magnitudes } = this.frames[channel]
    const from = first.pitchSpectrum(channel).magnitudes, to = second.pitchSpectrum(channel).magnitudes
    return this.kernel.mixMagnitudes(
      from.byteOffset, to.byteOffset, weight, Math.min(first.binCount, second.binCount),
      this.binGains.byteOffset, magnitudes.length, magnitudes.byteOffset,
    )
  }

  /**
   * Each sound's loudness is taken against its own loud parts, so that a quiet recording counts as much as a loud one.
   */
  private powerOf({ sides, amount }: FramePlan): number {
    const [from, to] = this.sources.map(({ power }, side) => (power / sides[side].loudPower) ** LOUDNESS_EXPONENT)
    const loudPower = sides[0].loudPower ** (1 - amount) * sides[1].loudPower ** amount
    return loudPower * mix(from, to, amount) ** (1 / LOUDNESS_EXPONENT)
  }
}
