// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { clamp, mix, smoothing } from '../dsp/math.js'
import { CORNERS, Neighbours } from '../instrument/neighbours.js'
import { RESIDUAL_BANDS, type Template } from '../instrument/template.js'
import { Labels, type TemplateMap } from '../instrument/template-map.js'
import { Cursor } from '../instrument/timeline.js'
import { type Articulation, LOUDEST_BLOWN_DB, type NoteClock, releaseShare, tiltForDynamics } from './articulation.js'
import type { Gesture } from './gesture.js'
import { copyPhases, turnPhases } from './phase-track.js'
import type { Spectrum } from './spectrum.js'

/** Singing past one's usual loudest still gives a little more. */
const HIGHEST_DYNAMICS = 1.1
/** Just enough to hide the steps between frames. */
const LEVEL_SECONDS = 0.003
/** Air in a horn does not change its colour as fast as its level. */
const TIMBRE_SECONDS = 0.012
/** The singer's own rise shapes the attack, so up to this much of the recorded rise is levelled: least when gentle. */
const GENTLE_LIFT_DB = 9
const TONGUED_LIFT_DB = 20
/** The hardest tonguing starts this much louder in timbre and noisier, and settles with this time constant. */
const TONGUE_DYNAMICS = 0.3
const TONGUE_NOISE_DB = 5
const TONGUE_SECONDS = 0.03
/** A neighbour with less weight than this is not worth reading. */
const LEAST_WEIGHT = 1e-3

/** A note that follows the voice all along, as a blend of the templates around it on one set of phases. */
export class Blown implements Articulation {
  templateIndex: Int = 0
  readonly opening: Template | null = null
  levelDb = 0
  tiltDbPerOctave = 0

  private map!: TemplateMap
  private noteNumber: Int = 0
  private readonly wanted = new Labels()
  private readonly neighbours = new Neighbours()
  private readonly cursor = new Cursor()
  private readonly earlier = new Cursor()
  private readonly levelStep: number
  private readonly timbreStep: number
  private readonly tongueStep: number
  private loudness = 0
  private dynamics = 0
  private tongue = 0
  private liftDb = 0

  constructor(hopSeconds: number, private readonly clock: NoteClock) {
    this.levelStep = smoothing(hopSeconds, LEVEL_SECONDS)
    this.timbreStep = smoothing(hopSeconds, TIMBRE_SECONDS)
    this.tongueStep = smoothing(hopSeconds, TONGUE_SECONDS)
  }

  start(map: TemplateMap, gesture: Gesture, noteNumber: Int): void {
    this.map = map
    this.noteNumber = noteNumber
    this.wanted.attack = gesture.attack
    this.tongue = gesture.attack
    this.loudness = Math.min(HIGHEST_DYNAMICS, gesture.dynamics)
    this.dynamics = clamp(gesture.dynamics, 0, 1)
  }

  follow(gesture: Gesture): void {
    this.loudness += this.levelStep * (Math.min(HIGHEST_DYNAMICS, gesture.dynamics) - this.loudness)
    this.levelDb = LOUDEST_BLOWN_DB + this.map.behaviour.rangeDb * (this.loudness - 1)
    this.dynamics += this.timbreStep * (clamp(gesture.dynamics, 0, 1) - this.dynamics)
    this.tongue -= this.tongueStep * this.tongue
    this.wanted.key = gesture.key
    this.wanted.dynamics = this.dynamics + TONGUE_DYNAMICS * this.tongue
  }

  describe(spectrum: Spectrum): void {
    const { map, neighbours, clock } = this
    neighbours.find(map, this.wanted)
    this.templateIndex = map.take(neighbours.indices[neighbours.heaviest], this.noteNumber)
    this.tiltDbPerOctave = tiltForDynamics(this.wanted.dynamics - neighbours.dynamics)
    for (let corner = 0; corner < CORNERS; corner++) {
      if (neighbours.weights[corner] > LEAST_WEIGHT) this.addCorner(spectrum, corner)
    }
    this.movePhases(spectrum)

    // The level is the singer's until they let go. From then on the recorded release is heard to fall.
    if (clock.releasedSeconds === 0) {
      this.liftDb = Math.min(-spectrum.envelopeDb, mix(GENTLE_LIFT_DB, TONGUED_LIFT_DB, this.wanted.attack))
    }
    spectrum.levelDb = Math.min(0, spectrum.envelopeDb + this.liftDb)
    // The noise of an attack stays as loud as it was recorded, or every note would open with a spit.
    const residualGainDb = TONGUE_NOISE_DB * this.tongue - Math.max(0, this.liftDb)
    for (let band = 0; band < RESIDUAL_BANDS; band++) spectrum.residualDb[band] += residualGainDb
  }

  private addCorner(spectrum: Spectrum, corner: Int): void {
    const { map, cursor, clock } = this
    const index = map.take(this.neighbours.indices[corner], this.noteNumber)
    const template = map.templates[index]
    const weight = this.neighbours.weights[corner]
    const { shapeFollowsPitch } = map.behaviour
    const released = releaseShare(template, clock)
    if (released < 1) {
      cursor.sustain(template, this.framesInto(index))
      spectrum.add(template, cursor, weight * (1 - released), shapeFollowsPitch)
    }
    if (released > 0) {
      cursor.release(template, clock.releasedSeconds / template.frameSeconds)
      spectrum.add(template, cursor, weight * released, shapeFollowsPitch)
    }
  }

  private movePhases(spectrum: Spectrum): void {
    const { cursor, earlier, clock } = this
    const template = this.map.templates[this.templateIndex]
    const travelledFrames = this.framesInto(this.templateIndex)
    cursor.sustain(template, travelledFrames)
    if (clock.stepSeconds === 0) return copyPhases(spectrum, template, cursor)
    earlier.sustain(template, Math.max(0, travelledFrames - clock.stepSeconds / template.frameSeconds))
    turnPhases(spectrum, template, earlier, cursor)
  }

  private framesInto(index: Int): number {
    return this.map.speakingFrames[index] + this.clock.ageSeconds / this.map.templates[index].frameSeconds
  }
}
