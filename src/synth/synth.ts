import type { Instrument } from '../instrument/instrument.js'
import type { VoiceFrame } from '../voice/frame.js'
import { Intonation } from './intonation.js'
import { Mapping } from './mapping.js'
import { Player } from './player.js'
import type { SynthSettings } from './settings.js'

type Settings = SynthSettings & { tuningHz: number }

/** Voice frames in, a hop of an instrument's sound out for each. */
export class Synth {
  readonly player: Player
  readonly intonation: Intonation
  readonly mapping: Mapping
  private settings: Settings
  /** The octave of the note that sounds. */
  private playedOctave = 0

  constructor(sampleRateHz: number, hopSamples: number, instrument: Instrument, settings: Settings) {
    this.player = new Player(sampleRateHz, hopSamples, instrument)
    this.intonation = new Intonation(hopSamples / sampleRateHz)
    this.mapping = new Mapping(hopSamples / sampleRateHz)
    this.settings = settings
    this.configure(settings)
    this.player.gesture.morph = settings.morph
  }

  get octave(): number {
    return this.settings.octave ?? this.player.drive.octave
  }

  configure(settings: Settings): void {
    this.settings = settings
    this.intonation.configure(settings)
    this.mapping.configure(this.player.drive, settings)
  }

  setInstrument(instrument: Instrument): void {
    this.player.setInstrument(instrument)
    this.mapping.configure(this.player.drive, this.settings)
  }

  /** Fills `player.output`. A frame that is not to be played, as under bypass, counts as a rest. */
  process(voice: VoiceFrame, isPlayed: boolean): void {
    const { player } = this
    // One NaN would stay in the smoothers for the rest of the show, so such a frame only lets the note ring on.
    if (isUsable(voice)) {
      this.mapping.morph(voice, this.settings, player.gesture)
      if (isPlayed && voice.promptPitchHz > 0) this.play(voice)
      else player.release()
    }
    player.process()
  }

  private play(voice: VoiceFrame): void {
    const { player, mapping, octave } = this
    const { gesture } = player
    // Another octave is another note: a glide there would be heard as a chirp.
    if (octave !== this.playedOctave) player.damp()
    this.playedOctave = octave

    const isNewNote = voice.onset || !player.canCarryOn
    this.intonation.process(voice, isNewNote)
    gesture.key = this.intonation.key + 12 * octave
    mapping.follow(voice, gesture)
    if (!isNewNote) return player.hold()
    mapping.attack(voice, gesture)
    player.attack()
  }
}

function isUsable(voice: VoiceFrame): boolean {
  const levels = voice.dynamics + voice.expectedDynamics + voice.attackSharpness + voice.attackUnvoiceness
  const timbre = voice.f1Hz + voice.f2Hz + voice.brightness + voice.breathiness + voice.roughness
  return Number.isFinite(voice.promptPitchHz + levels + timbre)
}
