// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Timbre } from '../envelope/target-envelope.js'
import { Mechanism } from '../instrument/behaviour.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { HornMute } from '../synth/horn-mute.js'
import { InstrumentTimbre } from '../synth/instrument-timbre.js'
import { Synth } from '../synth/synth.js'
import type { SynthTools } from '../synth/synth-tools.js'
import type { Int } from '../wasm/int.js'
import { type Cue, CueEvent } from './cue.js'
import { Idiom } from './idiom.js'
import { Mapping } from './mapping.js'
import type { PlayerSetup } from './setup.js'

/** A string is plucked again for a slurred note, unless a bend has already brought it this near. */
const PLUCKED_CHANGE_SEMITONES = 0.7
/** A change of tuning is followed. Anything larger is another note, since a glide there is heard as a chirp. */
const LARGEST_RETUNING_SEMITONES = 0.99
/** Keeps a dip's cost in dynamics finite on an instrument that has no range of levels. */
const LEAST_RANGE_DB = 12

/** One instrumentalist: turns a line's cues into gestures, and plays them on a synth, a hop at a time. */
export class Player {
  readonly synth: Synth
  /** The instrument that the morph moves toward, in place of the voice. */
  morphMap: TemplateMap | null = null
  private readonly idiom: Idiom
  private readonly mapping: Mapping
  private readonly morphTimbre: InstrumentTimbre
  private shiftSemitones = 0

  /** @param isInSection A section's woodwinds and strings take no mute. The lead takes whichever is asked for. */
  constructor(
    tools: SynthTools, map: TemplateMap, private setup: PlayerSetup,
    private readonly voiceTimbre: Timbre, seat: Int, private readonly isInSection: boolean,
  ) {
    const { hopSeconds } = tools
    this.synth = new Synth(tools, map, seat)
    this.idiom = new Idiom(hopSeconds, seat)
    this.mapping = new Mapping(hopSeconds, setup)
    this.morphTimbre = new InstrumentTimbre(hopSeconds)
    this.synth.gesture.morph = setup.morph
  }

  configure(setup: PlayerSetup): void {
    this.setup = this.mapping.setup = setup
  }

  /** Returns false when all is silent. Otherwise it has filled `synth.output`. */
  process(cue: Cue): boolean {
    const { synth } = this
    this.mapping.morph(cue, synth.gesture)
    if (cue.sounds) this.play(cue)
    else if (cue.event === CueEvent.Stop) synth.damp()
    else synth.release()
    if (synth.isSilent) return false
    synth.process()
    return true
  }

  private play(cue: Cue): void {
    const { synth, idiom, mapping, morphMap } = this
    const { gesture, behaviour } = synth
    if (Math.abs(cue.shiftSemitones - this.shiftSemitones) > LARGEST_RETUNING_SEMITONES) synth.damp()
    this.shiftSemitones = cue.shiftSemitones

    let isNewNote = cue.event === CueEvent.Start || !synth.canCarryOn
    idiom.process(cue, isNewNote, this.setup.inflection, behaviour)
    const isLeap = cue.event === CueEvent.Slur && Math.abs(idiom.changeSemitones) > PLUCKED_CHANGE_SEMITONES
    if (isLeap && !behaviour.isBlown) {
      isNewNote = true
      idiom.process(cue, isNewNote, this.setup.inflection, behaviour)
    }

    mapping.follow(cue, behaviour, gesture)
    gesture.key = idiom.pitch + cue.shiftSemitones
    gesture.dynamics -= idiom.dipDb / Math.max(LEAST_RANGE_DB, behaviour.rangeDb)
    const isBrass = behaviour.mechanism === Mechanism.Valves || behaviour.mechanism === Mechanism.Slide
    gesture.hornMute = isBrass || !this.isInSection ? this.setup.hornMute : HornMute.None
    if (isNewNote) mapping.attack(cue, behaviour, gesture)
    if (morphMap) this.morphTimbre.process(morphMap, gesture, isNewNote)
    gesture.target = morphMap ? this.morphTimbre.timbre : this.voiceTimbre
    if (isNewNote) synth.attack()
    else synth.hold()
  }
}
