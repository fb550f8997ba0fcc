import { hzToKey } from '../dsp/units.js'
import type { Instrument } from './instrument.js'
import { speakingFrame } from './timeline.js'

/** The whole range of dynamics counts as this many semitones: a layer matters more than a few keys do. */
const SEMITONES_PER_DYNAMICS = 16
/**
 * The wrong kind of pluck is worse than any transposition within an instrument's range. A blown attack is soon over, and
 * must not cost the rest of the note its layer.
 */
const SEMITONES_PER_ATTACK = { plucked: 48, blown: 4 } as const

/** A place among the templates. */
export interface Labels {
  key: number
  dynamics: number
  attack: number
}

/** An instrument's templates as points in pitch, dynamics and attack. */
export class TemplateMap {
  readonly keys: Float64Array
  /** For each template, the frame from which a blown note is heard. */
  readonly speakingFrames: Int32Array
  /** The squared distance of each template from the place last given to `measureFrom`. */
  readonly distances: Float64Array
  /** For each template, the next with the same key and labels, in a ring. */
  private readonly nextTakes: Int32Array
  private readonly takeCounts: Int32Array
  readonly softest: number
  readonly loudest: number

  constructor(readonly instrument: Instrument) {
    const { templates } = instrument
    this.keys = Float64Array.from(templates, ({ pitchHz }) => hzToKey(pitchHz))
    this.speakingFrames = Int32Array.from(templates, speakingFrame)
    this.distances = new Float64Array(templates.length)
    this.softest = Math.min(...templates.map(({ dynamics }) => dynamics))
    this.loudest = Math.max(...templates.map(({ dynamics }) => dynamics))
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
    const { templates, drive } = this.instrument
    const semitonesPerAttack = drive.excitation === 'blown' ? SEMITONES_PER_ATTACK.blown : SEMITONES_PER_ATTACK.plucked
    // Dynamics that no layer reaches would drown the differences in pitch.
    const dynamics = Math.min(this.loudest, Math.max(this.softest, wanted.dynamics))
    for (let index = 0; index < templates.length; index++) {
      const inPitch = Math.round(this.keys[index]) - wanted.key
      const inDynamics = SEMITONES_PER_DYNAMICS * (templates[index].dynamics - dynamics)
      const inAttack = semitonesPerAttack * (templates[index].attack - wanted.attack)
      this.distances[index] = inPitch * inPitch + inDynamics * inDynamics + inAttack * inAttack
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
    this.instrument.templates.forEach(({ dynamics, attack }, index) => {
      const labels = `${Math.round(this.keys[index])} ${dynamics} ${attack}`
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
