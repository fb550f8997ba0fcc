import { hzToKey } from '../dsp/units.js'
import type { Drive } from './drive.js'
import type { Instrument } from './instrument.js'
import type { Template } from './template.js'
import { speakingFrame } from './timeline.js'
import { uniformDrive, uniformTemplate } from './uniform.js'

/** The whole range of dynamics counts as this many semitones: a layer matters more than a few keys do. */
const SEMITONES_PER_DYNAMICS = 16
/**
 * The wrong kind of pluck is worse than any transposition within an instrument's range. A blown attack is soon over,
 * and must not cost the rest of the note its layer.
 */
const SEMITONES_PER_ATTACK = { plucked: 48, blown: 4 } as const

/** A place among the templates. */
export class Labels {
  key = NaN
  dynamics = NaN
  attack = NaN
}

/** An instrument's templates as points in pitch, dynamics and attack. */
export class TemplateMap {
  /** The instrument's own, in the shapes that the audio thread's code was compiled for. */
  readonly drive: Drive
  readonly templates: Template[]
  /** Each template's nearest whole key, and its labels. */
  readonly keys: Float64Array
  readonly dynamics: Float64Array
  private readonly attacks: Float64Array
  /** For each template, the frame from which a blown note is heard. */
  readonly speakingFrames: Int32Array
  /** The squared distance of each template from the place last given to `measureFrom`. */
  readonly distances: Float64Array
  /** For each template, the next with the same key and labels, in a ring. */
  private readonly nextTakes: Int32Array
  private readonly takeCounts: Int32Array
  private readonly softest: number = NaN
  private readonly loudest: number = NaN

  constructor(readonly instrument: Instrument) {
    const { templates } = instrument
    this.drive = uniformDrive(instrument.drive)
    this.templates = templates.map(uniformTemplate)
    this.keys = Float64Array.from(templates, ({ pitchHz }) => Math.round(hzToKey(pitchHz)))
    this.dynamics = Float64Array.from(templates, ({ dynamics }) => dynamics)
    this.attacks = Float64Array.from(templates, ({ attack }) => attack)
    this.speakingFrames = Int32Array.from(templates, speakingFrame)
    this.distances = new Float64Array(templates.length)
    this.softest = Math.min(...this.dynamics)
    this.loudest = Math.max(...this.dynamics)
    this.nextTakes = new Int32Array(templates.length)
    this.takeCounts = new Int32Array(templates.length)
    for (const takes of this.groupTakes()) {
      takes.forEach((index, place) => {
        this.nextTakes[index] = takes[(place + 1) % takes.length]
        this.takeCounts[index] = takes.length
      })
    }
  }

  /** Fills `distances`. Takes get equal ones, so that the first of them is always the nearest. */
  measureFrom(wanted: Labels): void {
    const { keys, dynamics, attacks, distances } = this
    const perAttack = this.drive.excitation === 'blown' ? SEMITONES_PER_ATTACK.blown : SEMITONES_PER_ATTACK.plucked
    // Dynamics that no layer reaches would drown the differences in pitch.
    const reachable = Math.min(this.loudest, Math.max(this.softest, wanted.dynamics))
    for (let index = 0; index < keys.length; index++) {
      const inPitch = keys[index] - wanted.key
      const inDynamics = SEMITONES_PER_DYNAMICS * (dynamics[index] - reachable)
      const inAttack = perAttack * (attacks[index] - wanted.attack)
      distances[index] = inPitch * inPitch + inDynamics * inDynamics + inAttack * inAttack
    }
  }

  /** The template at the least Euclidean distance. */
  nearest(wanted: Labels): number {
    this.measureFrom(wanted)
    let nearest = 0
    for (let index = 1; index < this.distances.length; index++) {
      if (this.distances[index] < this.distances[nearest]) nearest = index
    }
    return nearest
  }

  /** The take of a template whose turn it is at the `noteNumber`th note. */
  take(index: number, noteNumber: number): number {
    let take = index
    for (let turns = noteNumber % this.takeCounts[index]; turns > 0; turns--) take = this.nextTakes[take]
    return take
  }

  isLone(index: number): boolean {
    return this.takeCounts[index] === 1
  }

  private groupTakes(): Iterable<number[]> {
    const groups = new Map<string, number[]>()
    this.templates.forEach(({ dynamics, attack }, index) => {
      const labels = `${this.keys[index]} ${dynamics} ${attack}`
      groups.set(labels, [...(groups.get(labels) ?? []), index])
    })
    return groups.values()
  }
}

const maps = new WeakMap<Instrument, TemplateMap>()

/** An instrument's map, made once, so that going back to an instrument in a show costs nothing. */
export function mapOf(instrument: Instrument): TemplateMap {
  const map = maps.get(instrument) ?? new TemplateMap(instrument)
  maps.set(instrument, map)
  return map
}
