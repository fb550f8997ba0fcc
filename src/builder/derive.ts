// Layers that were never recorded. A derived note keeps the pitch, the sustain and the release of a recorded one, and
// takes its attack and its change of timbre from another layer.
import { clamp, mean, mix, share } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import { MAX_HARMONICS, RESIDUAL_CENTRES_HZ, type Template } from '../instrument/template.js'
import { smooth } from './analysis/curves.js'
import { ATTACK_SECONDS } from './analysis/markers.js'
import { type Tracks, meansOver, packTracks, totalLevelDb, unpackTracks } from './analysis/tracks.js'
import type { Derivation } from './recipe.js'

/** The difference between two layers is kept at these steps, and smoothed so that no one note's bumps stay. */
const [GRID_HZ, GRID_POINTS, GRID_SMOOTHING] = [250, 72, 5]
/** A harmonic further than this below the strongest moves with the noise, and must not be raised as it is. */
const TRUSTED_RANGE_DB = 30
/** Layers are compared where both were recorded: between notes no further apart than this. */
const NEAR_SEMITONES = 3
/** Phases that grow with the square of the harmonic spread half this many harmonics evenly over a period. */
const PHASE_SPREAD = 128

/** A template as curves, with the mean of each over its sustain. */
class Shape {
  readonly tracks: Tracks
  readonly levelsDb: Float32Array
  readonly residualDb: Float32Array
  /** The harmonics whose movement is the instrument's own. */
  readonly trusted: number[]

  constructor(readonly template: Template) {
    this.tracks = unpackTracks(template)
    this.levelsDb = meansOver(this.tracks.levelsDb, template.loopStartFrame, template.loopEndFrame)
    this.residualDb = meansOver(this.tracks.residualDb, template.loopStartFrame, template.loopEndFrame)
    const floorDb = Math.max(...this.levelsDb) - TRUSTED_RANGE_DB
    this.trusted = [...this.levelsDb.keys()].filter((index) => this.levelsDb[index] >= floorDb)
  }

  /** The spectrum at any frequency, against the note's level. Past the last harmonic it falls 24 dB an octave. */
  envelopeDb(hz: number): number {
    const { levelsDb, template } = this
    const position = clamp(hz / template.pitchHz - 1, 0, levelsDb.length - 1)
    const beyondDb = 24 * Math.max(0, Math.log2(hz / (levelsDb.length * template.pitchHz)))
    return (
      mix(levelsDb[Math.floor(position)], levelsDb[Math.ceil(position)], position % 1) - beyondDb - template.levelDb
    )
  }

  nearestHarmonic(hz: number): number {
    return clamp(Math.round(hz / this.template.pitchHz) - 1, 0, this.levelsDb.length - 1)
  }
}

const semitonesApart = (a: Shape, b: Shape): number =>
  Math.abs(hzToKey(a.template.pitchHz) - hzToKey(b.template.pitchHz))
const nearest = (shapes: Shape[], to: Shape): Shape =>
  shapes.reduce((a, b) => (semitonesApart(b, to) < semitonesApart(a, to) ? b : a))

/** Makes the notes of one derived layer. */
export class Deriver {
  private readonly models: Shape[]
  private readonly timbre: number
  /** The model layer's spectrum over the base layer's, on the grid. */
  private readonly differenceDb: Float32Array

  /** @param models The layer that `derivation.like` names, if it names one. */
  constructor(
    private readonly derivation: Derivation,
    bases: Template[],
    models: Template[],
  ) {
    this.models = models.map((template) => new Shape(template))
    this.timbre = models.length > 0 ? (derivation.timbre ?? 1) : 0
    const shapes = bases.map((template) => new Shape(template))
    const pairs = this.models.map((model) => [model, nearest(shapes, model)] as const)
    const closest = Math.min(...pairs.map((pair) => semitonesApart(...pair)))
    const near = pairs.filter((pair) => semitonesApart(...pair) <= Math.max(NEAR_SEMITONES, closest))
    const meanAt = (hz: number): number =>
      mean(near.map(([model, base]) => model.envelopeDb(hz) - base.envelopeDb(hz))) || 0
    this.differenceDb = smooth(
      Array.from({ length: GRID_POINTS }, (_, point) => meanAt(point * GRID_HZ)),
      GRID_SMOOTHING,
    )
  }

  derive(template: Template): Template {
    const base = new Shape(template)
    const model = this.models.length > 0 ? nearest(this.models, base) : undefined
    const reachHz = model && this.timbre > 0 ? model.template.harmonicCount * model.template.pitchHz : 0
    const count = clamp(Math.floor(reachHz / template.pitchHz), template.harmonicCount, MAX_HARMONICS)
    const harmonics = Array.from({ length: count }, (_, index) => this.harmonic(index, base, model))
    const residualDb = base.tracks.residualDb.map((_, band) => this.residual(band, base, model))
    const tracks = {
      levelsDb: harmonics.map(({ levelsDb }) => levelsDb),
      phasesTurns: harmonics.map(({ phasesTurns }) => phasesTurns),
      residualDb,
    }
    const levelDb = mean(totalLevelDb(tracks).subarray(template.loopStartFrame, template.loopEndFrame + 1))
    const { dynamics = template.dynamics, attack = model?.template.attack ?? template.attack } = this.derivation
    return { ...template, ...packTracks(tracks), levelDb, dynamics, attack }
  }

  private tiltDb(hz: number, { pitchHz }: Template): number {
    return (this.derivation.tiltDbPerOctave ?? 0) * Math.max(0, Math.log2(hz / pitchHz))
  }

  private residual(band: number, base: Shape, model: Shape | undefined): Float32Array {
    let curve = movement(base.tracks.residualDb[band], base.residualDb[band])
    let meanDb = base.residualDb[band]
    if (model) {
      const attack = movement(model.tracks.residualDb[band], model.residualDb[band])
      curve = withAttack(curve, attack, base.template, model.template)
      meanDb = mix(meanDb, model.residualDb[band] + base.template.levelDb - model.template.levelDb, this.timbre)
    }
    const tiltDb = this.tiltDb(RESIDUAL_CENTRES_HZ[band], base.template)
    return curve.map((db) => db + meanDb + tiltDb)
  }

  private harmonic(
    index: number,
    base: Shape,
    model: Shape | undefined,
  ): Record<'levelsDb' | 'phasesTurns', Float32Array> {
    const { template, tracks, trusted } = base
    const hz = (index + 1) * template.pitchHz
    const point = Math.min(GRID_POINTS - 1, hz / GRID_HZ)
    const differenceDb = mix(this.differenceDb[Math.floor(point)], this.differenceDb[Math.ceil(point)], point % 1)
    const changeDb = this.timbre * differenceDb + this.tiltDb(hz, template)
    const meanDb = base.envelopeDb(hz) + template.levelDb + changeDb

    // Faint harmonics that are raised borrow the life of the highest clear ones, in turn.
    const own = trusted.includes(index) || (changeDb <= 0 && index < template.harmonicCount)
    const lender = own ? index : trusted[trusted.length - 1 - (index % Math.ceil(trusted.length / 2))]
    let levelsDb = movement(tracks.levelsDb[lender], base.levelsDb[lender])
    if (model) {
      const match = model.nearestHarmonic(hz)
      levelsDb = withAttack(
        levelsDb,
        movement(model.tracks.levelsDb[match], model.levelsDb[match]),
        template,
        model.template,
      )
    }
    // Harmonics that share a lender must not share a phase, or they would add up to a click in every period.
    const offsetTurns = own ? 0 : index ** 2 / PHASE_SPREAD
    return {
      levelsDb: levelsDb.map((db) => db + meanDb),
      phasesTurns: tracks.phasesTurns[lender].map((turns) => turns + offsetTurns),
    }
  }
}

const movement = (curve: Float32Array, meanDb: number): Float32Array => curve.map((db) => db - meanDb)

/** The attack of one curve, giving way to the rest of another before the loop. */
function withAttack(
  curve: Float32Array,
  attack: Float32Array,
  { frameSeconds, loopStartFrame }: Template,
  model: Template,
): Float32Array {
  const over = Math.max(1, Math.min(loopStartFrame, (2 * ATTACK_SECONDS) / frameSeconds))
  const attackAt = (frame: number): number =>
    attack[Math.min(Math.round((frame * frameSeconds) / model.frameSeconds), attack.length - 1)]
  return curve.map((db, frame) => mix(attackAt(frame), db, share(frame, over / 2, over)))
}
