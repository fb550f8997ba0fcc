// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { hzToKey } from '../dsp/units.js'
import { type Behaviour, behaviourOf } from './behaviour.js'
import type { Instrument } from './instrument.js'
import { homeKeyBetween } from './range.js'
import type { Template } from './template.js'
import { speakingFrame } from './timeline.js'

/** The whole range of dynamics counts as this many semitones: a layer matters more than a few keys do. */
const SEMITONES_PER_DYNAMICS = 16
/**
 * The wrong kind of pluck is worse than any transposition within an instrument's range. A blown attack is soon over,
 * and must not cost the rest of the note its layer.
 */
const SEMITONES_PER_PLUCKED_ATTACK = 48
const SEMITONES_PER_BLOWN_ATTACK = 4

/** A place among the templates. */
export class Labels {
  key = NaN
  dynamics = NaN
  attack = NaN
}

/** An instrument's templates as points in pitch, dynamics and attack. */
export class TemplateMap {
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
  /** The key about which the instrument sounds most like itself. */
  readonly homeKey: number
  private softest = Infinity
  private loudest = -Infinity

  constructor(readonly behaviour: Behaviour, readonly templates: Template[]) {
    const count = templates.length
    this.keys = new Float64Array(count)
    this.dynamics = new Float64Array(count)
    this.attacks = new Float64Array(count)
    this.speakingFrames = new Int32Array(count)
    this.distances = new Float64Array(count)
    this.nextTakes = new Int32Array(count)
    this.takeCounts = new Int32Array(count)
    let lowestKey = Infinity
    let highestKey = -Infinity
    for (let index = 0; index < count; index++) {
      const template = templates[index]
      this.keys[index] = Math.round(hzToKey(template.pitchHz))
      this.dynamics[index] = template.dynamics
      this.attacks[index] = template.attack
      this.speakingFrames[index] = speakingFrame(template)
      lowestKey = Math.min(lowestKey, this.keys[index])
      highestKey = Math.max(highestKey, this.keys[index])
      this.softest = Math.min(this.softest, template.dynamics)
      this.loudest = Math.max(this.loudest, template.dynamics)
    }
    this.homeKey = homeKeyBetween(lowestKey, highestKey)
    for (let index = 0; index < count; index++) if (this.takeCounts[index] === 0) this.linkTakesOf(index)
  }

  /** Fills `distances`. Takes get equal ones, so that the first of them is always the nearest. */
  measureFrom(wanted: Labels): void {
    const { keys, dynamics, attacks, distances } = this
    const perAttack = this.behaviour.isBlown ? SEMITONES_PER_BLOWN_ATTACK : SEMITONES_PER_PLUCKED_ATTACK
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
  nearest(wanted: Labels): Int {
    this.measureFrom(wanted)
    let nearest: Int = 0
    for (let index = 1; index < this.distances.length; index++) {
      if (this.distances[index] < this.distances[nearest]) nearest = index
    }
    return nearest
  }

  /** The take of a template whose turn it is at the `noteNumber`th note. */
  take(index: Int, noteNumber: Int): Int {
    let take = index
    for (let turns = noteNumber % this.takeCounts[index]; turns > 0; turns--) take = this.nextTakes[take]
    return take
  }

  isLone(index: Int): boolean {
    return this.takeCounts[index] === 1
  }

  private linkTakesOf(first: Int): void {
    const { keys, dynamics, attacks, nextTakes } = this
    let last = first
    let count: Int = 1
    for (let index = first + 1; index < keys.length; index++) {
      const hasSameLabels = dynamics[index] === dynamics[first] && attacks[index] === attacks[first]
      if (keys[index] !== keys[first] || !hasSameLabels) continue
      nextTakes[last] = index
      last = index
      count++
    }
    nextTakes[last] = first
    for (let turn = 0, take = first; turn < count; turn++, take = nextTakes[take]) this.takeCounts[take] = count
  }
}

export function mapOf({ drive, templates }: Instrument): TemplateMap {
  return new TemplateMap(behaviourOf(drive), templates)
}
