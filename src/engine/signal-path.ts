// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { copyPart } from '../wasm/vectors.js'
import type { TemplateMap } from '../instrument/template-map.js'
import { MidiPerformer } from './midi-performer.js'
import type { MidiSink } from '../midi/sink.js'
import { VoicePlayer } from '../player/voice-player.js'
import { VoiceAnalyzer } from '../voice/analyzer.js'
import { VoiceFrame } from '../voice/frame.js'
import { Mixer } from './mixer.js'
import type { EngineSetup } from './setup.js'

/** What a performer is shown, renewed with each frame. */
export class EngineStatus {
  /** These are the frame's own. */
  pitchHz = 0
  energyDb = 0
  gateDb = 0
  f1Hz = 0
  f2Hz = 0
  /** The template that is heard most, or -1 between notes. */
  templateIndex: Int = -1
  /** The pitch being played, as a fractional key against A = 440 Hz; 0 between notes. */
  soundingKey = 0
}

/** Joins the analyser, the synthesiser and MIDI. The product runs it as WebAssembly, through `Engine`. */
export class SignalPath {
  readonly status = new EngineStatus()
  /** How far the sound trails the voice, in mid-note. */
  readonly delaySeconds: number

  private readonly analyzer: VoiceAnalyzer
  private readonly synth: VoicePlayer
  private readonly mixer: Mixer
  private readonly midi: MidiPerformer | null
  /** What MIDI is given in place of the voice while nothing is to be played. */
  private readonly rest = new VoiceFrame()
  /** After a panic, nothing plays until the voice starts a new note. */
  private isPanicked = false

  constructor(sampleRateHz: number, map: TemplateMap, private setup: EngineSetup, midiSink: MidiSink | null) {
    const analyzer = new VoiceAnalyzer(sampleRateHz, setup.voice)
    const hopSamples = analyzer.hop.length
    // Pitch and gain reach a frame's values at the end of the hop that follows it, and are smoothed a little more.
    const delaySamples = Math.round(analyzer.delaySeconds * sampleRateHz + 1.5 * hopSamples) | 0
    this.analyzer = analyzer
    this.delaySeconds = delaySamples / sampleRateHz
    this.synth = new VoicePlayer(sampleRateHz, hopSamples, map, setup.synth)
    this.mixer = new Mixer(sampleRateHz, hopSamples, delaySamples, setup.mix)
    this.midi = midiSink ? new MidiPerformer(analyzer.hopSeconds, midiSink, setup.midi) : null
  }

  get samplesToNextFrame(): Int {
    return this.analyzer.samplesToNextFrame
  }

  configure(setup: EngineSetup): void {
    const { midi } = this
    this.setup = setup
    this.analyzer.configure(setup.voice)
    this.synth.configure(setup.synth)
    this.mixer.configure(setup.mix)
    if (midi) midi.configure(setup.midi)
  }

  setInstrument(map: TemplateMap): void {
    this.synth.player.setInstrument(map)
  }

  /** Ends the sound and every MIDI note at once. */
  panic(): void {
    const { midi } = this
    this.isPanicked = true
    this.synth.player.damp()
    if (midi) midi.panic()
  }

  /**
   * Takes `count` samples of this hop's voice, at most `samplesToNextFrame`, and leaves in their place the same part of
   * what the last frame played. Returns true when that completes a frame.
   */
  process(samples: Float32Array, from: Int, count: Int): boolean {
    const { output } = this.mixer
    const at = output.length - this.samplesToNextFrame
    const isNewFrame = this.analyzer.process(samples, from, count)
    copyPart(output, at, samples, from, count)
    if (isNewFrame) this.playFrame()
    return isNewFrame
  }

  private playFrame(): void {
    const { analyzer, midi } = this
    const { frame } = analyzer
    const { bypass, mute } = this.setup.mix
    if (frame.onset) this.isPanicked = false
    const isPlayed = !this.isPanicked && !bypass && !mute
    this.synth.process(frame, isPlayed)
    this.mixer.process(this.synth.player.output, analyzer.hop, frame)
    if (midi) midi.process(isPlayed ? frame : this.rest)
    analyzer.outputLevelDb = this.mixer.meter.levelDb
    this.renewStatus(frame)
  }

  private renewStatus(frame: VoiceFrame): void {
    const { status } = this
    const { player } = this.synth
    status.pitchHz = frame.pitchHz
    status.energyDb = frame.energyDb
    status.gateDb = frame.gateDb
    status.f1Hz = frame.f1Hz
    status.f2Hz = frame.f2Hz
    status.templateIndex = player.isHolding ? player.templateIndex : -1
    status.soundingKey = player.isHolding ? player.gesture.key : 0
  }
}
