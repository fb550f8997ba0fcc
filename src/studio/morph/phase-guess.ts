import { share } from '../../dsp/math.js'
import { Random } from '../../dsp/random.js'
import type { MorphKernel } from '../../wasm/generated/morph.js'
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
  private readonly offsets: Float64Array
  /** Each channel's noise. They are all alike, so that noise in the middle of a stereo image stays there. */
  private readonly seeds: Int32Array[]

  constructor(
    private readonly sources: readonly [MorphSource, MorphSource],
    private readonly frames: readonly Inverter[],
    private readonly kernel: MorphKernel,
  ) {
    // Harmonics are never under a bin apart.
    this.offsets = kernel.doubles(frames[0].real.length + 1)
    const random = new Random(), lanes = Array.from({ length: 4 }, () => random.nextBits(31) | 1)
    this.seeds = frames.map(() => kernel.integers(lanes.length))
    for (const seeds of this.seeds) seeds.set(lanes)
  }

  /**
   * Writes a spectrum for each channel, of which only the phases matter.
   * @param claims How much each sound counts for now.
   * @param spacing The morph's pitch in bins.
   */
  process(claims: readonly [number, number], isVoiced: boolean, spacing: number): void {
    const { donor } = this
    if (!isVoiced) this.offsets.fill(0)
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
      this.offsets[k] += gapTurns
    }
  }

  private borrow(spacing: number): void {
    const { offsets } = this, donor = this.sources[this.donor], other = this.sources[1 - this.donor]
    // The other sound lends the harmonics that begin above the donor's last bin.
    const donated = Math.floor((donor.binCount - 1) / spacing + 0.5) + 1
    this.frames.forEach(({ real, imag }, channel) => {
      const lend = (source: MorphSource, first: number, end: number): void => {
        const lent = source.pitchSpectrum(channel)
        this.kernel.turnHarmonics(
          lent.real.byteOffset, lent.imag.byteOffset, first, end, spacing, source.leadTurns, offsets.byteOffset,
          real.byteOffset, imag.byteOffset, real.length,
        )
      }
      lend(donor, 0, donated)
      lend(other, donated, offsets.length)
    })
  }

  /** Noise that is stretched with its own phases repeats itself, and so hums. */
  private scatter(): void {
    const depth = share(this.sources[this.donor].slip, HARMLESS_SLIP, SCATTERING_SLIP)
    if (depth === 0) return
    this.frames.forEach(({ real, imag }, channel) => {
      const seeds = this.seeds[channel].byteOffset
      for (const part of [real, imag]) this.kernel.scatter(part.byteOffset, part.length, depth, seeds)
    })
  }
}
