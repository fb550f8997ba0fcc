// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { clamp, smoothing } from '../dsp/math.js'
import { Random } from '../dsp/random.js'
import { dbToPower, powerToDb } from '../dsp/units.js'
import type { Template } from '../instrument/template.js'
import { Labels, type TemplateMap } from '../instrument/template-map.js'
import { Cursor } from '../instrument/timeline.js'
import { type Articulation, LOUDEST_PLUCKED_DB, type NoteClock, releaseShare, tiltForDynamics } from './articulation.js'
import type { Gesture } from './gesture.js'
import { copyPhases } from './phase-track.js'
import type { Spectrum } from './spectrum.js'

/** A note starts before its level is known. For this long, which the ear takes as one attack, it may be corrected. */
export const CORRECTION_SECONDS = 0.04
/** Two semitones, squared: keeps a note on the border between two templates from changing. */
const CORRECTION_MARGIN = 4
const LEVEL_SECONDS = 0.005
/**
 * A hummed "m" or "l" reaches its vowel later still. Until then the level may still rise, too slowly to be a new
 * attack.
 */
const SWELL_SECONDS = 0.15
const SWELL_DYNAMICS_PER_SECOND = 6
/**
 * A pluck that was too loud cannot be taken back, so at first this much of what is only foreseen, 3 dB, is withheld.
 */
const WITHHELD_DYNAMICS = 0.1
const WITHHOLDING_SECONDS = 0.1
/** While the singer holds a note, the string dies away toward this share of its power, -15 dB, and no further. */
const SUSTAIN_POWER = 0.032
/** How much one lone template differs from pluck to pluck, either way: about what a steady player does. */
const VARIATION_DB = 0.4
const VARIATION_DB_PER_OCTAVE = 0.4

/** A note that an onset sets going. It keeps its template, and only its pitch goes on following the voice. */
export class Plucked implements Articulation {
  templateIndex: Int = 0
  opening: Template | null = null
  levelDb = 0
  tiltDbPerOctave = 0

  private map!: TemplateMap
  private template!: Template
  private noteNumber: Int = 0
  private readonly wanted = new Labels()
  private readonly cursor = new Cursor()
  private readonly levelStep: number
  private readonly swellStep: number
  private readonly random: Random
  private dynamics = 0
  private variationDb = 0
  private variationDbPerOctave = 0
  private heldDb = 0

  constructor(hopSeconds: number, private readonly clock: NoteClock, seed: Int) {
    this.levelStep = smoothing(hopSeconds, LEVEL_SECONDS)
    this.swellStep = SWELL_DYNAMICS_PER_SECOND * hopSeconds
    this.random = new Random(seed)
  }

  start(map: TemplateMap, gesture: Gesture, noteNumber: Int): void {
    this.map = map
    this.noteNumber = noteNumber
    this.templateIndex = this.choose(gesture)
    this.opening = this.template = map.templates[this.templateIndex]
    const varies = noteNumber > 0 && map.isLone(this.templateIndex) ? 1 : 0
    this.variationDb = varies * VARIATION_DB * this.random.nextSigned()
    this.variationDbPerOctave = varies * VARIATION_DB_PER_OCTAVE * this.random.nextSigned()
    this.dynamics = gesture.expectedDynamics
    this.applyDynamics()
  }

  /** Whether the gesture now asks for a clearly different template than the one that was plucked. */
  isMisplayed(gesture: Gesture): boolean {
    const better = this.choose(gesture)
    return this.map.distances[better] + CORRECTION_MARGIN < this.map.distances[this.templateIndex]
  }

  follow(gesture: Gesture): void {
    const { clock } = this
    if (clock.ageSeconds > SWELL_SECONDS) return
    const foreseen = clamp(gesture.expectedDynamics - gesture.dynamics, 0, WITHHELD_DYNAMICS)
    const withheld = foreseen * Math.max(0, 1 - clock.ageSeconds / WITHHOLDING_SECONDS)
    const change = this.levelStep * (gesture.expectedDynamics - withheld - this.dynamics)
    this.dynamics += clock.ageSeconds > CORRECTION_SECONDS ? clamp(change, 0, this.swellStep) : change
    this.applyDynamics()
  }

  describe(spectrum: Spectrum): void {
    const { cursor, template, clock } = this
    const { shapeFollowsPitch } = this.map.behaviour
    const released = releaseShare(template, clock)
    if (released > 0) {
      cursor.release(template, clock.releasedSeconds / template.frameSeconds)
      spectrum.add(template, cursor, released, shapeFollowsPitch)
    }
    cursor.sustain(template, clock.ageSeconds / template.frameSeconds)
    spectrum.add(template, cursor, 1 - released, shapeFollowsPitch)
    copyPhases(spectrum, template, cursor)

    if (clock.releasedSeconds > 0) {
      spectrum.levelDb = released > 0 ? Math.min(this.heldDb, spectrum.envelopeDb) : this.heldDb
      return
    }
    // The sum of two powers bends smoothly from the string's own decay into the sustain.
    const sustainPower = SUSTAIN_POWER * Math.min(1, clock.ageSeconds / CORRECTION_SECONDS)
    this.heldDb = powerToDb(sustainPower + dbToPower(spectrum.envelopeDb))
    spectrum.levelDb = this.heldDb
  }

  private applyDynamics(): void {
    this.levelDb = LOUDEST_PLUCKED_DB + this.map.behaviour.rangeDb * (this.dynamics - 1) + this.variationDb
    this.tiltDbPerOctave = tiltForDynamics(this.dynamics - this.template.dynamics) + this.variationDbPerOctave
  }

  private choose(gesture: Gesture): Int {
    this.wanted.key = gesture.key
    this.wanted.dynamics = gesture.expectedDynamics
    this.wanted.attack = gesture.attack
    return this.map.take(this.map.nearest(this.wanted), this.noteNumber)
  }
}
