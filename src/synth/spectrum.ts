// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { SimdFft } from '../dsp/fft.js'
import type { Int } from '../wasm/int.js'
import { POWER_NEPERS_PER_DB, SILENCE_DB, dbToPower } from '../dsp/units.js'
import { addConstant, addStretched, mixRows } from '../wasm/vectors.js'
import { HarmonicsKernel } from '../wasm/generated/harmonics.js'
import {
  LEVEL_STEPS_PER_DB, MAX_HARMONICS, RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ, type Template,
} from '../instrument/template.js'
import type { Cursor } from '../instrument/timeline.js'

/** Beyond a template's last harmonic its envelope goes on falling, by this much for each harmonic. */
const ROLL_OFF_DB = 4
/** Below a template's fundamental, a body radiates less: the fall from there to 0 Hz. */
const LOW_CUT_DB = 9

/** One instant of a note at its sounding pitch, mixed from templates. Index 0 is the fundamental. */
export class Spectrum {
  pitchHz = 0
  count: Int = 0
  /** Each harmonic's peak amplitude. */
  readonly levelsDb: Float32Array
  /** In the phase steps of a template. They carry over from one instant to the next. */
  readonly phases: Int16Array
  /** Power per hertz, against `levelDb`. */
  readonly residualDb = new Float32Array(RESIDUAL_BANDS)
  /** The level of the mixed frames against their templates' own: below 0 in an attack, a decay or a release. */
  envelopeDb = 0
  /** The RMS level that the harmonics are to have. */
  levelDb = 0
  /** The gain that `normalise` last applied. */
  normalisingDb = 0

  private readonly kernel = new HarmonicsKernel(4 * 5 * MAX_HARMONICS)
  private readonly peaksDb: Float32Array
  private readonly real: Float32Array
  private readonly imag: Float32Array
  private readonly markedDb = new Float32Array(RESIDUAL_BANDS)

  constructor() {
    const { kernel } = this
    this.levelsDb = kernel.floats(MAX_HARMONICS)
    this.phases = kernel.shorts(MAX_HARMONICS)
    this.peaksDb = kernel.floats(MAX_HARMONICS)
    this.real = kernel.floats(MAX_HARMONICS)
    this.imag = kernel.floats(MAX_HARMONICS)
  }

  clear(): void {
    this.levelsDb.fill(0)
    this.residualDb.fill(0)
    this.envelopeDb = 0
  }

  /**
   * Mixes in a template's frame, in dB. The peaks move to this pitch and the spectral shape stays: each harmonic reads
   * the template's envelope at its own frequency, as far as `shapeFollowsPitch` leaves the shape in place.
   */
  add(template: Template, cursor: Cursor, weight: number, shapeFollowsPitch: number): void {
    const { levels, harmonicCount, residual } = template
    const { levelsDb, peaksDb, count } = this
    const nextShare = cursor.fraction / LEVEL_STEPS_PER_DB
    const hereShare = 1 / LEVEL_STEPS_PER_DB - nextShare
    const here = cursor.frame * harmonicCount
    const next = cursor.nextFrame * harmonicCount
    mixRows(levels, here, hereShare, next, nextShare, peaksDb, harmonicCount)
    const frameDb = this.rmsDb(peaksDb, harmonicCount)
    this.envelopeDb += weight * (frameDb - template.levelDb)

    const stride = Math.exp(Math.log(this.pitchHz / template.pitchHz) * (1 - shapeFollowsPitch))
    addStretched(peaksDb, harmonicCount, stride - 1, stride, weight, levelsDb, count)
    for (let k = 1; k <= count && k * stride < 1; k++) levelsDb[k - 1] -= weight * LOW_CUT_DB * (1 - k * stride)
    for (let k = count; k > 0 && k * stride > harmonicCount; k--) {
      levelsDb[k - 1] -= weight * Math.min(-SILENCE_DB, ROLL_OFF_DB * (k * stride - harmonicCount))
    }
    for (let band = 0; band < RESIDUAL_BANDS; band++) {
      const densityDb = hereShare * residual[cursor.frame * RESIDUAL_BANDS + band] +
        nextShare * residual[cursor.nextFrame * RESIDUAL_BANDS + band]
      this.residualDb[band] += weight * (densityDb - frameDb)
    }
  }

  /** Brings the harmonics to `levelDb`, whatever transposing or colouring did to them. */
  normalise(): void {
    const { levelsDb, count } = this
    const gainDb = this.levelDb - this.rmsDb(levelsDb, count)
    addConstant(gainDb, levelsDb, count)
    this.normalisingDb = gainDb
  }

  /** Call before and after changing the harmonics: the residual falls with them, so that it never buries them. */
  markResidual(): void {
    for (let band = 0; band < RESIDUAL_BANDS; band++) this.markedDb[band] = this.levelsDb[this.harmonicIn(band)]
  }

  lowerResidual(): void {
    for (let band = 0; band < RESIDUAL_BANDS; band++) {
      this.residualDb[band] += Math.min(0, this.levelsDb[this.harmonicIn(band)] - this.markedDb[band])
    }
  }

  /** The share of the power, once normalised, that lies beyond the first so many harmonics. */
  shareBeyond(harmonics: Int): number {
    if (this.count <= harmonics) return 0
    const power = 0.5 * this.kernel.totalPower(this.levelsDb.byteOffset + 4 * harmonics, this.count - harmonics)
    return power / dbToPower(this.levelDb)
  }

  /** Fills an FFT's bins for one period. The harmonics fade out from `fadeFromHz`, and are gone at `fadeToHz`. */
  writePeriod(fft: SimdFft, fadeFromHz: number, fadeToHz: number): void {
    const { levelsDb, phases, count, pitchHz, real, imag } = this
    const edge = (fadeToHz - pitchHz) / (fadeToHz - fadeFromHz), edgeStep = pitchHz / (fadeToHz - fadeFromHz)
    real.fill(0, count)
    imag.fill(0, count)
    this.kernel.toPhasors(
      levelsDb.byteOffset, phases.byteOffset, count, fft.size / 2, edge, edgeStep, real.byteOffset, imag.byteOffset,
    )
    fft.real.set(real, 1)
    fft.imag.set(imag, 1)
  }

  private harmonicIn(band: Int): Int {
    return Math.max(0, Math.min(this.count, (RESIDUAL_CENTRES_HZ[band] / this.pitchHz + 0.5) | 0) - 1)
  }

  /** The RMS level of the sum of the first `count` harmonics. */
  private rmsDb(levelsDb: Float32Array, count: Int): number {
    return Math.log(0.5 * this.kernel.totalPower(levelsDb.byteOffset, Math.max(1, count))) / POWER_NEPERS_PER_DB
  }
}
