import { share } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import type { MorphSource } from './source.js'

/** The other sound takes over only once it counts for this much more, so that the two do not take turns. */
const TAKEOVER_RATIO = 1.5
/** Up to the first, noise keeps its phases, and so its attacks. From the second on it keeps none. */
const HARMLESS_SLIP = 0.05
const SCATTERING_SLIP = 0.4

/**
 * Phases for the inversion to start from. They are borrowed from whichever sound counts for more, with each harmonic turned
 * to keep pace with the morph's pitch. That keeps the shape of the pulses, without which a voice sounds reverberant.
 */
export class PhaseGuess {
  private donor = -1
  /** What is added to each harmonic's phase so that it ran on smoothly when the donor last changed. */
  private readonly offsets: Float64Array
  private hasOffsets = false
  private readonly random = new Random()

  constructor(private readonly sources: readonly [MorphSource, MorphSource]) {
    this.offsets = new Float64Array(sources[0].real.length)
  }

  /**
   * @param claims How much each sound counts for now.
   * @param spacing The morph's pitch in bins.
   */
  choose(claims: readonly [number, number], isVoiced: boolean, spacing: number): void {
    const { donor, offsets, sources } = this
    if (!isVoiced && this.hasOffsets) {
      offsets.fill(0)
      this.hasOffsets = false
    }
    if (donor >= 0 && claims[1 - donor] <= TAKEOVER_RATIO * claims[donor]) return
    this.donor = Number(claims[1] > claims[0])
    if (donor < 0 || !isVoiced) return
    const phaseOf = ({ real, imag, leadTurns }: MorphSource, k: number): number =>
      Math.atan2(imag[Math.round(k * spacing)], real[Math.round(k * spacing)]) + 2 * Math.PI * k * leadTurns
    for (let k = 1; k < offsets.length && k * spacing < offsets.length - 1; k++) offsets[k] += phaseOf(sources[donor], k) - phaseOf(sources[this.donor], k)
    this.hasOffsets = true
  }

  /** Writes a spectrum of which only the phases matter. */
  write(spacing: number, real: Float32Array, imag: Float32Array): void {
    const donor = this.sources[this.donor], other = this.sources[1 - this.donor]
    for (let k = 0, bin = 0; bin < real.length; k++) {
      const source = bin < donor.binCount ? donor : other
      const angle = 2 * Math.PI * ((k * source.leadTurns) % 1) + (this.offsets[k] ?? 0), cos = Math.cos(angle), sin = Math.sin(angle)
      for (const end = Math.min(real.length, (k + 0.5) * spacing); bin < end; bin++) {
        real[bin] = cos * source.real[bin] - sin * source.imag[bin]
        imag[bin] = sin * source.real[bin] + cos * source.imag[bin]
      }
    }
  }

  /** Noise that is stretched with its own phases repeats itself, and so hums. The more it is stretched, the more they are scattered. */
  scatter(real: Float32Array, imag: Float32Array): void {
    const { random } = this, depth = share(this.sources[this.donor].slip, HARMLESS_SLIP, SCATTERING_SLIP)
    if (depth === 0) return
    for (let bin = 0; bin < real.length; bin++) {
      real[bin] = (1 - depth) * real[bin] + depth * random.nextSigned()
      imag[bin] = (1 - depth) * imag[bin] + depth * random.nextSigned()
    }
  }
}
