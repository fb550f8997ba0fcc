// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { KitModel } from '../drums/model.js'
import type { TemplateMap } from '../instrument/template-map.js'
import type { MidiSink } from '../midi/sink.js'
import { Ensemble } from '../player/ensemble.js'
import { VoiceAnalyzer } from '../voice/analyzer.js'
import { hopSamplesAt } from '../voice/constants.js'
import { VoiceFrame } from '../voice/frame.js'
import type { Int } from '../wasm/int.js'
import { copyPart } from '../wasm/vectors.js'
import { DrumPerformer } from './drum-performer.js'
import { MidiPerformer } from './midi-performer.js'
import { MidiSection } from './midi-section.js'
import { Mixer } from './mixer.js'
import type { EngineSetup } from './setup.js'

/** What a performer is shown, renewed with each frame. */
export class EngineStatus {
  /** These are the frame's own. */
  pitchHz = 0
  energyDb = 0
  gateDb = 0
  dynamics = 0
  f1Hz = 0
  f2Hz = 0
  /** The template that is heard most, or -1 between notes. */
  templateIndex: Int = -1
  /** The pitch being played, as a fractional key against A = 440 Hz; 0 between notes. */
  soundingKey = 0
  /** The octave at which the voice is played, which may have been fitted to it. */
  octave = 0
}

/** Joins the analyser, the players, the mixer and MIDI. The product runs it as WebAssembly, through `Engine`. */
export class SignalPath {
  readonly status = new EngineStatus()
  /** How far the sound trails the voice, in mid-note. */
  readonly delaySeconds: number
  readonly ensemble: Ensemble
  /** Null until there is a kit. */
  drums: DrumPerformer | null = null

  private readonly analyzer: VoiceAnalyzer | null
  private readonly mixer: Mixer
  private readonly midi: MidiPerformer | null
  private readonly midiSection: MidiSection | null
  /** A frame and a hop in which nothing is sung. */
  private readonly rest = new VoiceFrame()
  private readonly silence: Float32Array
  private filled: Int = 0
  /** After a panic, nothing plays until the voice starts a new note. */
  private isPanicked = false

  /**
   * @param lines How many notes can sound at once.
   * @param sectionVoices How many voices can follow the first of them.
   * @param hearsVoice False leaves the input unread, which saves most of the work when only notes are played.
   */
  constructor(
    private readonly sampleRateHz: number, map: TemplateMap, private setup: EngineSetup,
    private readonly midiSink: MidiSink | null, lines: Int = 1, sectionVoices: Int = 0, hearsVoice: boolean = true,
  ) {
    const analyzer = hearsVoice ? new VoiceAnalyzer(sampleRateHz, setup.voice) : null
    const hopSamples = hopSamplesAt(sampleRateHz)
    // Pitch and gain reach a frame's values at the end of the hop that follows it, and are smoothed a little more.
    const delaySamples = Math.round((analyzer ? analyzer.delaySeconds : 0) * sampleRateHz + 1.5 * hopSamples) | 0
    this.analyzer = analyzer
    this.delaySeconds = delaySamples / sampleRateHz
    this.silence = new Float32Array(hopSamples)
    this.ensemble = new Ensemble(sampleRateHz, hopSamples, map, setup.player, lines, sectionVoices)
    this.mixer = new Mixer(sampleRateHz, hopSamples, delaySamples, setup.mix)
    const midiSection = midiSink ? new MidiSection(midiSink, setup.player.harmony, setup.midi) : null
    this.midiSection = midiSection
    this.midi = midiSection ? new MidiPerformer(hopSamples / sampleRateHz, midiSection, setup.midi) : null
  }

  get samplesToNextFrame(): Int {
    return this.silence.length - this.filled
  }

  configure(setup: EngineSetup): void {
    const { analyzer, midi, midiSection } = this
    // A voice that joins plays on a channel that has not had the bend range or the program.
    if (midi && setup.player.harmony.voiceCount > this.setup.player.harmony.voiceCount) midi.encoder.forgetSetUp()
    this.setup = setup
    if (analyzer) analyzer.configure(setup.voice)
    this.ensemble.configure(setup.player)
    this.mixer.configure(setup.mix)
    if (midi) midi.configure(setup.midi)
    if (midiSection) midiSection.configure(setup.player.harmony, setup.midi)
  }

  setInstrument(map: TemplateMap, morphMap: TemplateMap | null = null): void {
    this.ensemble.seatLead(map, morphMap)
  }

  /** Gives the kit's model, to be filled in before the next frame. */
  beginKit(): KitModel {
    const made = this.drums
    const drums = made ? made : new DrumPerformer(this.sampleRateHz, this.silence.length, new KitModel(), this.midiSink)
    this.drums = drums
    drums.hits.reset()
    const { midi } = this
    if (midi) midi.encoder.makeRoomForDrums()
    return drums.hits.model
  }

  /** Ends the sound and every MIDI note at once. */
  panic(): void {
    const { midi, drums } = this
    this.isPanicked = true
    this.ensemble.damp()
    if (midi) midi.panic()
    if (drums) drums.finish()
  }

  /**
   * Takes `count` samples of this hop's voice, at most `samplesToNextFrame`, and leaves in their place the same part of
   * what the last frame played: in mono or, given `right`, its left channel. Returns true when that completes a frame.
   */
  process(samples: Float32Array, from: Int, count: Int, right: Float32Array | null = null): boolean {
    const { analyzer, mixer, filled } = this
    if (analyzer) analyzer.process(samples, from, count)
    copyPart(right ? mixer.left : mixer.mono, filled, samples, from, count)
    if (right) copyPart(mixer.right, filled, right, from, count)
    this.filled += count
    if (this.samplesToNextFrame > 0) return false
    this.filled = 0
    this.playFrame()
    return true
  }

  private playFrame(): void {
    const { analyzer, ensemble, mixer, midi, drums } = this
    const hop = analyzer ? analyzer.hop : this.silence
    const frame = analyzer ? analyzer.frame : this.rest
    const { bypass, mute } = this.setup.mix
    const { playsNotes } = this.setup.player
    if (frame.onset || playsNotes) this.isPanicked = false
    if (drums) drums.process(hop, frame, this.setup.kit, !bypass && !mute)
    const isPlayed = !this.isPanicked && !bypass && !mute && (playsNotes || !drums || drums.leavesVoice)
    ensemble.process(frame, isPlayed)
    const side = ensemble.isWide ? ensemble.side : null
    mixer.process(ensemble.middle, side, hop, frame)
    if (midi) midi.process(isPlayed && !playsNotes ? frame : this.rest)
    if (analyzer) analyzer.outputLevelDb = mixer.meter.levelDb
    this.renewStatus(frame)
  }

  private renewStatus(frame: VoiceFrame): void {
    const { status } = this
    const { lead, sung } = this.ensemble
    status.pitchHz = frame.pitchHz
    status.energyDb = frame.energyDb
    status.gateDb = frame.gateDb
    status.dynamics = frame.dynamics
    status.f1Hz = frame.f1Hz
    status.f2Hz = frame.f2Hz
    status.templateIndex = lead.isHolding ? lead.templateIndex : -1
    status.soundingKey = lead.isHolding ? lead.gesture.key : 0
    status.octave = sung.octave
  }
}
