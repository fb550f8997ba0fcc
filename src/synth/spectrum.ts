import type { Int } from '../dsp/int.js'
import { POWER_NEPERS_PER_DB, SILENCE_DB, dbToPower } from '../dsp/units.js'
import {
  LEVEL_STEPS_PER_DB, MAX_HARMONICS, RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ, type Template,
} from '../instrument/template.js'
import type { Cursor } from '../instrument/timeline.js'

/** Beyond a template's last harmonic its envelope goes on falling, by this much for each harmonic. */
const ROLL_OFF_DB = 4
/** Below a template's fundamental, a body radiates less: the fall from there to 0 Hz. */
const LOW_CUT_DB = 9
/** A harmonic this far under the strongest adds nothing to a level, so its power is not worked out. */
const NEGLIGIBLE_DB = -40

/** One instant of a note at its sounding pitch, mixed from templates. Index 0 is the fundamental. */
export class Spectrum {
  pitchHz = 0
  count: Int = 0
  /** Each harmonic's peak amplitude. */
  readonly levelsDb = new Float32Array(MAX_HARMONICS)
  /** In the phase steps of a template. They carry over from one instant to the next. */
  readonly phases = new Int16Array(MAX_HARMONICS)
  /** Power per hertz, against `levelDb`. */
  readonly residualDb = new Float32Array(RESIDUAL_BANDS)
  /** The level of the mixed frames against their templates' own: below 0 in an attack, a decay or a release. */
  envelopeDb = 0
  /** The RMS level that the harmonics are to have. */
  levelDb = 0
  /** The gain that `normalise` last applied. */
  normalisingDb = 0

  private readonly peaksDb = new Float32Array(MAX_HARMONICS)
  private readonly markedDb = new Float32Array(RESIDUAL_BANDS)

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
    for (let k = 0; k < harmonicCount; k++) peaksDb[k] = hereShare * levels[here + k] + nextShare * levels[next + k]
    const frameDb = rmsDb(peaksDb, harmonicCount)
    this.envelopeDb += weight * (frameDb - template.levelDb)

    const stride = Math.exp(Math.log(this.pitchHz / template.pitchHz) * (1 - shapeFollowsPitch))
    const last = harmonicCount - 1
    for (let k = 0; k < count; k++) {
      const place = (k + 1) * stride - 1
      const below = place | 0
      let levelDb: number
      if (place < 0) levelDb = peaksDb[0] + LOW_CUT_DB * place
      else if (below >= last) levelDb = peaksDb[last] - Math.min(-SILENCE_DB, ROLL_OFF_DB * (place - last))
      else levelDb = peaksDb[below] + (place - below) * (peaksDb[below + 1] - peaksDb[below])
      levelsDb[k] += weight * levelDb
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
    const gainDb = this.levelDb - rmsDb(levelsDb, count)
    for (let k = 0; k < count; k++) levelsDb[k] += gainDb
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

  private harmonicIn(band: Int): Int {
    return Math.max(0, Math.min(this.count, (RESIDUAL_CENTRES_HZ[band] / this.pitchHz + 0.5) | 0) - 1)
  }
}

/** The RMS level of the sum of the first `count` harmonics. */
function rmsDb(levelsDb: Float32Array, count: Int): number {
  let strongestDb = levelsDb[0]
  for (let k = 1; k < count; k++) if (levelsDb[k] > strongestDb) strongestDb = levelsDb[k]
  let power = 0
  for (let k = 0; k < count; k++) {
    const relativeDb = levelsDb[k] - strongestDb
    if (relativeDb > NEGLIGIBLE_DB) power += 0.5 * dbToPower(relativeDb)
  }
  return strongestDb + Math.log(Math.max(0.5, power)) / POWER_NEPERS_PER_DB
}
