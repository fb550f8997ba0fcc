// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { mix, smoothing } from '../dsp/math.js'
import type { Behaviour } from '../instrument/behaviour.js'
import type { Int } from '../wasm/int.js'
import { type Cue, CueEvent } from './cue.js'
import { Slide, ease } from './slide.js'
import { Vibrato } from './vibrato.js'
import { Wander } from './wander.js'

/** A slur's dip lasts this many times as long as its change of pitch, since the new note takes a moment to speak. */
const DIP_PER_CHANGE = 1.6
/** In recordings of held trumpet and sax notes, the pitch has forgotten where it was after about this long. */
const WANDER_SECONDS = 0.06
/** There a tongued note starts flat, by this many times its widest wander, and comes up with this time constant. */
const FLAT_START = 1.75
const SETTLING_SECONDS = 0.045
/** Keeps a player's wander apart from a section line's, whose seeds count from 1. */
const FIRST_SEED = 101

/** The pitch of a line as a player of the instrument would make it, or anything between that and the cue's own. */
export class Idiom {
  /** The played pitch, before the cue's shift. */
  pitch = 0
  /** How far the level is down, in a slur or between partials. */
  dipDb = 0
  /** From the new note to where the last change of note began. */
  changeSemitones = 0
  private sinceChangeSeconds = 0
  private isSlur = false
  private flatness = 0
  private readonly settling: number
  private readonly wander: Wander
  private readonly vibrato: Vibrato
  private readonly slide = new Slide()

  constructor(private readonly hopSeconds: number, seat: Int) {
    this.settling = smoothing(hopSeconds, SETTLING_SECONDS)
    this.wander = new Wander(hopSeconds, WANDER_SECONDS, FIRST_SEED + seat)
    this.vibrato = new Vibrato(hopSeconds)
  }

  /** @param inflection 1 keeps the cue's pitch, and 0 only what is meant: the key, a vibrato and a slide. */
  process(cue: Cue, isNewNote: boolean, inflection: number, behaviour: Behaviour): void {
    const { vibrato, slide } = this
    const changes = !isNewNote && (cue.event === CueEvent.Slur || cue.event === CueEvent.Correction)
    if (isNewNote || cue.event === CueEvent.Slur) vibrato.reset(cue.pitch)
    vibrato.process(cue.pitch)
    slide.process(cue.slideSemitones, cue.key + cue.shiftSemitones, behaviour)
    const meant = cue.key + slide.semitones + vibrato.swingWithin(behaviour.vibratoCents / 100)
    this.flatness = isNewNote ? FLAT_START : this.flatness * (1 - this.settling)
    const lipped = meant + ((this.wander.process() - this.flatness) * behaviour.wanderCents) / 100
    const target = mix(lipped, cue.pitch, Math.max(inflection, cue.doubt))

    if (isNewNote || changes) {
      this.changeSemitones = changes ? this.pitch - target : 0
      this.sinceChangeSeconds = 0
      this.isSlur = cue.event === CueEvent.Slur
    }
    this.sinceChangeSeconds += this.hopSeconds
    const progress = (1000 * this.sinceChangeSeconds) / behaviour.changeMs
    this.pitch = target + this.changeSemitones * (1 - ease(Math.min(1, progress)))
    const isDipping = this.isSlur && progress < DIP_PER_CHANGE
    const depth = isDipping ? Math.min(1, Math.abs(this.changeSemitones)) : 0
    const slurDip = depth > 0 ? depth * Math.sin((Math.PI * progress) / DIP_PER_CHANGE) : 0
    this.dipDb = behaviour.dipDb * Math.max(slurDip, (1 - inflection) * slide.breaking)
  }
}
