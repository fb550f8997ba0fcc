// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { mix } from '../dsp/math.js'
import type { Behaviour } from '../instrument/behaviour.js'
import { type Cue, CueEvent } from './cue.js'
import { Slide, ease } from './slide.js'
import { Vibrato } from './vibrato.js'

/** A slur's dip lasts this many times as long as its change of pitch, since the new note takes a moment to speak. */
const DIP_PER_CHANGE = 1.6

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
  private readonly vibrato: Vibrato
  private readonly slide = new Slide()

  constructor(private readonly hopSeconds: number) {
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
    const target = mix(meant, cue.pitch, Math.max(inflection, cue.doubt))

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
