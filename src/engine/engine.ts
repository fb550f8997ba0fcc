import { SILENCE_DB } from '../dsp/units.js'
import type { Instrument } from '../instrument/instrument.js'
import { MidiPerformer } from '../midi/performer.js'
import type { MidiSink } from '../midi/sink.js'
import { NO_NOTES, allowedNotes } from '../music/scale.js'
import type { SungVowels } from '../synth/mapping.js'
import { Synth } from '../synth/synth.js'
import { LARGEST_SAMPLE, type SingerLevels, VoiceAnalyzer } from '../voice/analyzer.js'
import { VoiceFrame } from '../voice/frame.js'
import { Mixer } from './mixer.js'
import type { Settings } from './settings.js'

/** What the engine is doing, renewed with each frame. */
export class EngineStatus {
  /** The template that is heard most, or -1 between notes. */
  templateIndex = -1
  /** The pitch being played, as a fractional key against A = 440 Hz; 0 between notes. */
  soundingKey = 0
  /** The octave and the notes to snap to that are in force. */
  octave = 0
  allowedNotes = NO_NOTES
  /** The largest sample sizes of the last hop. */
  inputPeak = 0
  outputPeak = 0
  outputLevelDb = SILENCE_DB
}

/** Joins the analyser, the synthesiser and MIDI. Its output does not depend on how the input is cut into blocks. */
export class Engine {
  readonly status = new EngineStatus()
  /** How far the sound trails the voice, in mid-note. */
  readonly delaySeconds: number
  readonly hopSeconds: number
  /** Called with each new frame, on the audio thread. The frame is rewritten afterwards. */
  onFrame: ((frame: VoiceFrame) => void) | undefined = undefined

  private readonly analyzer: VoiceAnalyzer
  private readonly synth: Synth
  private readonly mixer: Mixer
  private readonly midi: MidiPerformer | undefined
  private readonly settings: Settings
  /** The voice of the hop that is coming in. */
  private readonly hop: Float32Array
  /** What MIDI is given in place of the voice while nothing is to be played. */
  private readonly rest = new VoiceFrame()
  private scaleNotes: number
  private heldNotes = NO_NOTES
  /** After a panic, nothing plays until the voice starts a new note. */
  private isPanicked = false
  private inputPeak = 0

  constructor(readonly sampleRateHz: number, instrument: Instrument, settings: Settings, midiSink?: MidiSink) {
    this.analyzer = new VoiceAnalyzer(sampleRateHz)
    const { hopSamples, hopSeconds } = this.analyzer
    // Pitch and gain reach a frame's values at the end of the hop that follows it, and are smoothed a little more.
    const delaySamples = Math.round(this.analyzer.delaySeconds * sampleRateHz + 1.5 * hopSamples)
    this.hopSeconds = hopSeconds
    this.delaySeconds = delaySamples / sampleRateHz
    this.settings = { ...settings }
    this.hop = new Float32Array(hopSamples)
    this.synth = new Synth(sampleRateHz, hopSamples, instrument, this.settings)
    this.mixer = new Mixer(sampleRateHz, hopSamples, delaySamples, settings)
    this.midi = midiSink && new MidiPerformer(hopSeconds, midiSink)
    this.scaleNotes = allowedNotes(settings)
    this.configure(settings)
  }

  get frame(): VoiceFrame {
    return this.analyzer.frame
  }

  /** Takes a copy of the settings. Their `instrument` is only a name: the sound changes with `setInstrument`. */
  configure(settings: Settings): void {
    const own = this.settings
    if (settings.key !== own.key || settings.scale !== own.scale || settings.chord !== own.chord) {
      this.scaleNotes = allowedNotes(settings)
    }
    Object.assign(own, settings)
    this.analyzer.configure(own)
    this.synth.configure(own)
    this.mixer.configure(own)
    this.setHeldNotes(this.heldNotes)
  }

  setInstrument(instrument: Instrument): void {
    this.synth.setInstrument(instrument)
  }

  /** Notes held on a keyboard, as a mask with C as bit 0. While there are any, they replace the scale or chord. */
  setHeldNotes(mask: number): void {
    const notes = mask === NO_NOTES ? this.scaleNotes : mask
    this.heldNotes = mask
    this.status.allowedNotes = notes
    this.synth.intonation.allowedNotes = notes
    this.midi?.configure(this.settings, notes)
  }

  /** Fixes what soft and loud, shut and open are for this singer, or with nothing lets the levels adapt. */
  setSinger(singer: (SingerLevels & { vowels?: SungVowels }) | undefined): void {
    this.analyzer.setSinger(singer)
    this.synth.mapping.setVowels(singer?.vowels)
  }

  /** Ends the sound and every MIDI note at once. */
  panic(): void {
    this.isPanicked = true
    this.synth.player.damp()
    this.midi?.panic()
  }

  /** Ends MIDI notes, and leaves the receiver as it was found. */
  finish(): void {
    this.midi?.finish()
  }

  /** Mono in and out, of equal length. They may be the same array. */
  process(input: Float32Array, output: Float32Array): void {
    for (let from = 0; from < input.length; ) {
      const count = Math.min(input.length - from, this.analyzer.samplesToNextFrame)
      const at = this.hop.length - this.analyzer.samplesToNextFrame
      this.exchange(input, output, from, at, count)
      if (this.analyzer.process(this.hop, at, count)) this.playFrame()
      from += count
    }
  }

  /** Takes in part of this hop's voice, and gives out the same part of what the last frame played. */
  private exchange(input: Float32Array, output: Float32Array, from: number, at: number, count: number): void {
    const { hop } = this
    const mixed = this.mixer.output
    let peak = this.inputPeak
    for (let n = 0; n < count; n++) {
      const sample = input[from + n]
      const size = Math.abs(sample)
      hop[at + n] = sample
      output[from + n] = mixed[at + n]
      // NaN fails both tests.
      if (size <= peak) continue
      if (size <= LARGEST_SAMPLE) peak = size
      else hop[at + n] = 0
    }
    this.inputPeak = peak
  }

  private playFrame(): void {
    const { frame, rest } = this
    if (frame.onset) this.isPanicked = false
    const isPlayed = !this.isPanicked && !this.settings.bypass && !this.settings.mute
    this.synth.process(frame, isPlayed)
    this.mixer.process(this.synth.player.output, this.hop, frame)
    rest.timeSeconds = frame.timeSeconds
    rest.knownAtSeconds = frame.knownAtSeconds
    this.midi?.process(isPlayed ? frame : rest)
    this.renewStatus()
    this.analyzer.outputLevelDb = this.status.outputLevelDb
    this.onFrame?.(frame)
  }

  private renewStatus(): void {
    const { status } = this
    const { player, octave } = this.synth
    status.templateIndex = player.isHolding ? player.templateIndex : -1
    status.soundingKey = player.isHolding ? player.gesture.key : 0
    status.octave = octave
    status.inputPeak = this.inputPeak
    status.outputPeak = this.mixer.meter.peak
    status.outputLevelDb = this.mixer.meter.levelDb
    this.inputPeak = 0
  }
}
