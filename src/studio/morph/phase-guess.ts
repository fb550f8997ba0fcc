import { share } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import type { Inverter } from './inverter.js'
import type { MorphSource } from './source.js'

/** The other sound takes over only once it counts for this much more, so that the two do not take turns. */
const TAKEOVER_RATIO = 1.5
/** Up to the first, noise keeps its phases, and so its attacks. From the second on it keeps none. */
const HARMLESS_SLIP = 0.05
const SCATTERING_SLIP = 0.4

/**
 * Phases for the inversion to start from. They are borrowed from whichever sound counts for more, with each harmonic
 * turned to keep pace with the morph's pitch. That keeps the shape of the pulses, without which a voice sounds
 * reverberant, and the place of the sound between the channels.
 */
export class PhaseGuess {
  private donor = -1
  /** The turns added to each harmonic's phase so that it ran on smoothly when the donor last changed. */
  private offsets: number[] = []
  /** All alike, so that noise in the middle of a stereo image stays there. */
  private readonly randoms: Random[]

  constructor(
    private readonly sources: readonly [MorphSource, MorphSource],
    private readonly frames: readonly Inverter[],
  ) {
    this.randoms = frames.map(() => new Random())
  }

  /**
   * Writes a spectrum for each channel, of which only the phases matter.
   * @param claims How much each sound counts for now.
   * @param spacing The morph's pitch in bins.
   */
  process(claims: readonly [number, number], isVoiced: boolean, spacing: number): void {
    const { donor } = this
    if (!isVoiced) this.offsets = []
    if (donor < 0 || claims[1 - donor] > TAKEOVER_RATIO * claims[donor]) {
      this.donor = Number(claims[1] > claims[0])
      if (donor >= 0 && isVoiced) this.handOver(this.sources[donor], this.sources[this.donor], spacing)
    }
    this.borrow(spacing)
    if (!isVoiced) this.scatter()
  }

  private handOver(from: MorphSource, to: MorphSource, spacing: number): void {
    for (let k = 0; k * spacing < Math.min(from.binCount, to.binCount) - 1; k++) {
      const bin = Math.round(k * spacing)
      let real = 0, imag = 0
      for (const channel of this.frames.keys()) {
        const before = from.pitchSpectrum(channel), after = to.pitchSpectrum(channel)
        real += before.real[bin] * after.real[bin] + before.imag[bin] * after.imag[bin]
        imag += before.imag[bin] * after.real[bin] - before.real[bin] * after.imag[bin]
      }
      const gapTurns = Math.atan2(imag, real) / (2 * Math.PI) + k * (from.leadTurns - to.leadTurns)
      this.offsets[k] = (this.offsets[k] ?? 0) + gapTurns
    }
  }

  private borrow(spacing: number): void {
    const { frames, offsets } = this, donor = this.sources[this.donor], other = this.sources[1 - this.donor]
    const binCount = frames[0].real.length
    for (let k = 0, from = 0; from < binCount; k++) {
      const to = Math.min(binCount, Math.ceil((k + 0.5) * spacing)), source = from < donor.binCount ? donor : other
      const turns = k * source.leadTurns + (k < offsets.length ? offsets[k] : 0)
      const angle = 2 * Math.PI * (turns - Math.round(turns)), cos = Math.cos(angle), sin = Math.sin(angle)
      for (let channel = 0; channel < frames.length; channel++) {
        const { real, imag } = frames[channel], { real: lentReal, imag: lentImag } = source.pitchSpectrum(channel)
        for (let bin = from; bin < to; bin++) {
          real[bin] = cos * lentReal[bin] - sin * lentImag[bin]
          imag[bin] = sin * lentReal[bin] + cos * lentImag[bin]
        }
      }
      from = to
    }
  }

  /** Noise that is stretched with its own phases repeats itself, and so hums. */
  private scatter(): void {
    const depth = share(this.sources[this.donor].slip, HARMLESS_SLIP, SCATTERING_SLIP)
    if (depth === 0) return
    this.frames.forEach(({ real, imag }, channel) => {
      const random = this.randoms[channel]
      for (let bin = 0; bin < real.length; bin++) {
        real[bin] = (1 - depth) * real[bin] + depth * random.nextSigned()
        imag[bin] = (1 - depth) * imag[bin] + depth * random.nextSigned()
      }
    })
  }
}
