// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import type { TemplateMap } from '../instrument/template-map.js'
import type { VoiceFrame } from '../voice/frame.js'
import { Intonation } from './intonation.js'
import { Mapping } from './mapping.js'
import { Synth } from '../synth/synth.js'
import { type PlayerSetup, chosen } from './setup.js'

/** Voice frames in, a hop of an instrument's sound out for each. */
export class VoicePlayer {
  readonly player: Synth
  private readonly intonation: Intonation
  private readonly mapping: Mapping
  /** The octave of the note that sounds. */
  private playedOctave = 0

  constructor(sampleRateHz: number, hopSamples: Int, map: TemplateMap, private setup: PlayerSetup) {
    this.player = new Synth(sampleRateHz, hopSamples, map)
    this.intonation = new Intonation(hopSamples / sampleRateHz, setup)
    this.mapping = new Mapping(hopSamples / sampleRateHz, setup)
    this.player.gesture.morph = setup.morph
  }

  configure(setup: PlayerSetup): void {
    this.setup = this.mapping.setup = setup
    this.intonation.configure(setup)
  }

  /** Fills `player.output`. A frame that is not to be played, as under bypass, counts as a rest. */
  process(voice: VoiceFrame, isPlayed: boolean): void {
    const { player } = this
    // One NaN would stay in the smoothers for the rest of the show, so such a frame only lets the note ring on.
    if (isUsable(voice)) {
      this.mapping.morph(voice, player.gesture)
      if (isPlayed && voice.promptPitchHz > 0) this.play(voice)
      else player.release()
    }
    player.process()
  }

  private play(voice: VoiceFrame): void {
    const { player, mapping } = this
    const { gesture, behaviour } = player
    const octave = chosen(this.setup.octave, behaviour.octave)
    // Another octave is another note: a glide there would be heard as a chirp.
    if (octave !== this.playedOctave) player.damp()
    this.playedOctave = octave

    const isNewNote = voice.onset || !player.canCarryOn
    gesture.key = this.intonation.process(voice, isNewNote) + 12 * octave
    mapping.follow(voice, behaviour, gesture)
    if (isNewNote) {
      mapping.attack(voice, behaviour, gesture)
      player.attack()
    } else player.hold()
  }
}

function isUsable(voice: VoiceFrame): boolean {
  const levels = voice.dynamics + voice.expectedDynamics + voice.attackSharpness + voice.attackUnvoiceness
  const timbre = voice.f1Hz + voice.f2Hz + voice.brightness + voice.breathiness + voice.roughness
  return Number.isFinite(voice.promptPitchHz + levels + timbre)
}
