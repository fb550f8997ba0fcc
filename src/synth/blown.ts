import { clamp, mix, smoothing } from '../dsp/math.js'
import { CORNERS, Neighbours } from '../instrument/neighbours.js'
import { RESIDUAL_BANDS } from '../instrument/template.js'
import { Labels, type TemplateMap } from '../instrument/template-map.js'
import { Cursor, hasRelease } from '../instrument/timeline.js'
import {
  type Articulation, LOUDEST_DB, type NoteClock, RELEASE_CROSSFADE_SECONDS, tiltForDynamics,
} from './articulation.js'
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
  templateIndex = 0
  readonly opening = undefined
  levelDb = 0
  tiltDbPerOctave = 0

  private map!: TemplateMap
  private noteNumber = 0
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

  constructor(hopSeconds: number) {
    this.levelStep = smoothing(hopSeconds, LEVEL_SECONDS)
    this.timbreStep = smoothing(hopSeconds, TIMBRE_SECONDS)
    this.tongueStep = smoothing(hopSeconds, TONGUE_SECONDS)
  }

  start(map: TemplateMap, gesture: Gesture, noteNumber: number): void {
    this.map = map
    this.noteNumber = noteNumber
    this.wanted.attack = gesture.attack
    this.tongue = gesture.attack
    this.loudness = Math.min(HIGHEST_DYNAMICS, gesture.dynamics)
    this.dynamics = clamp(gesture.dynamics, 0, 1)
  }

  follow(gesture: Gesture): void {
    this.loudness += this.levelStep * (Math.min(HIGHEST_DYNAMICS, gesture.dynamics) - this.loudness)
    this.levelDb = LOUDEST_DB.blown + this.map.drive.rangeDb * (this.loudness - 1)
    this.dynamics += this.timbreStep * (clamp(gesture.dynamics, 0, 1) - this.dynamics)
    this.tongue -= this.tongueStep * this.tongue
    this.wanted.key = gesture.key
    this.wanted.dynamics = this.dynamics + TONGUE_DYNAMICS * this.tongue
  }

  describe(spectrum: Spectrum, clock: NoteClock): void {
    const { map, neighbours } = this
    neighbours.find(map, this.wanted)
    this.templateIndex = map.take(neighbours.indices[neighbours.heaviest], this.noteNumber)
    this.tiltDbPerOctave = tiltForDynamics(this.wanted.dynamics - neighbours.dynamics)
    for (let corner = 0; corner < CORNERS; corner++) {
      if (neighbours.weights[corner] > LEAST_WEIGHT) this.addCorner(spectrum, corner, clock)
    }
    this.movePhases(spectrum, clock)

    // The level is the singer's until they let go. From then on the recorded release is heard to fall.
    if (clock.releasedSeconds === 0) {
      this.liftDb = Math.min(-spectrum.envelopeDb, mix(GENTLE_LIFT_DB, TONGUED_LIFT_DB, this.wanted.attack))
    }
    spectrum.levelDb = Math.min(0, spectrum.envelopeDb + this.liftDb)
    // The noise of an attack stays as loud as it was recorded, or every note would open with a spit.
    const residualGainDb = TONGUE_NOISE_DB * this.tongue - Math.max(0, this.liftDb)
    for (let band = 0; band < RESIDUAL_BANDS; band++) spectrum.residualDb[band] += residualGainDb
  }

  private addCorner(spectrum: Spectrum, corner: number, clock: NoteClock): void {
    const { map, cursor } = this
    const index = map.take(this.neighbours.indices[corner], this.noteNumber)
    const template = map.templates[index]
    const weight = this.neighbours.weights[corner]
    const released = hasRelease(template) ? Math.min(1, clock.releasedSeconds / RELEASE_CROSSFADE_SECONDS) : 0
    if (released < 1) {
      cursor.travelledFrames = map.speakingFrames[index] + clock.ageSeconds / template.frameSeconds
      cursor.sustain(template)
      spectrum.weight = weight * (1 - released)
      spectrum.add(template, cursor, map.drive)
    }
    if (released > 0) {
      cursor.travelledFrames = clock.releasedSeconds / template.frameSeconds
      cursor.release(template)
      spectrum.weight = weight * released
      spectrum.add(template, cursor, map.drive)
    }
  }

  private movePhases(spectrum: Spectrum, clock: NoteClock): void {
    const { map, cursor, earlier } = this
    const template = map.templates[this.templateIndex]
    cursor.travelledFrames = map.speakingFrames[this.templateIndex] + clock.ageSeconds / template.frameSeconds
    cursor.sustain(template)
    if (clock.stepSeconds === 0) return copyPhases(spectrum, template, cursor)
    earlier.travelledFrames = Math.max(0, cursor.travelledFrames - clock.stepSeconds / template.frameSeconds)
    earlier.sustain(template)
    turnPhases(spectrum, template, earlier, cursor)
  }
}
