import { SILENCE_DB, powerToDb } from '../dsp/units.js'
import type { Instrument } from '../instrument/instrument.js'
import { MidiPerformer } from '../midi/performer.js'
import type { MidiSink } from '../midi/sink.js'
import { NO_NOTES, allowedNotes } from '../music/scale.js'
import { Synth } from '../synth/synth.js'
import { VoiceAnalyzer } from '../voice/analyzer.js'
import { VoiceFrame } from '../voice/frame.js'
import { Mixer } from './mixer.js'
import type { Settings } from './settings.js'

/** Anything larger is a fault upstream and no sound, and would overflow what follows. */
const LARGEST_SAMPLE = 16
/** The output's level is taken over about the longest period that it can have. */
const OUTPUT_LEVEL_SECONDS = 0.02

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
  /** What MIDI is given in place of the voice while nothing is to be played. */
  private readonly rest = new VoiceFrame()
  private scaleNotes: number
  private heldNotes = NO_NOTES
  /** After a panic, nothing plays until the voice has stopped or starts a new note. */
  private isPanicked = false
  private inputPeak = 0
  private outputPeak = 0
  private outputPower = 0

  constructor(readonly sampleRateHz: number, instrument: Instrument, settings: Settings, midiSink?: MidiSink) {
    this.analyzer = new VoiceAnalyzer(sampleRateHz)
    const { hopSamples, hopSeconds } = this.analyzer
    // Pitch and gain reach a frame's values at the end of the hop that follows it, and are smoothed a little more.
    const delaySamples = Math.round(this.analyzer.delaySeconds * sampleRateHz + 1.5 * hopSamples)
    this.hopSeconds = hopSeconds
    this.delaySeconds = delaySamples / sampleRateHz
    this.settings = { ...settings }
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
    this.synth.player.setInstrument(instrument)
  }

  /** Notes held on a keyboard, as a mask with C as bit 0. While there are any, they replace the scale or chord. */
  setHeldNotes(mask: number): void {
    const notes = mask === NO_NOTES ? this.scaleNotes : mask
    this.heldNotes = mask
    this.status.allowedNotes = notes
    this.synth.intonation.allowedNotes = notes
    this.midi?.configure(this.settings, notes)
  }

  /** Fixes what soft and loud are, or with nothing lets them adapt. */
  setSinger(levels: Parameters<VoiceAnalyzer['setSinger']>[0]): void {
    this.analyzer.setSinger(levels)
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
    const { analyzer, mixer } = this
    for (let from = 0; from < input.length; ) {
      const count = Math.min(input.length - from, analyzer.samplesToNextFrame)
      this.takeIn(input, from, count)
      const hasFrame = analyzer.process(mixer.voice, 0, count)
      mixer.process(count)
      this.giveOut(output, from, count)
      if (hasFrame) this.playFrame()
      from += count
    }
  }

  private takeIn(input: Float32Array, from: number, count: number): void {
    const { voice, instrument } = this.mixer
    const played = this.synth.player.output
    const playedFrom = played.length - this.analyzer.samplesToNextFrame
    let peak = this.inputPeak
    for (let n = 0; n < count; n++) {
      const size = Math.abs(input[from + n])
      // NaN fails this test too.
      const isSound = size <= LARGEST_SAMPLE
      voice[n] = isSound ? input[from + n] : 0
      if (isSound && size > peak) peak = size
      instrument[n] = played[playedFrom + n]
    }
    this.inputPeak = peak
  }

  private giveOut(output: Float32Array, from: number, count: number): void {
    const mixed = this.mixer.output
    const step = 1 / (OUTPUT_LEVEL_SECONDS * this.sampleRateHz)
    let { outputPeak, outputPower } = this
    for (let n = 0; n < count; n++) {
      const sample = mixed[n]
      output[from + n] = sample
      if (Math.abs(sample) > outputPeak) outputPeak = Math.abs(sample)
      // The small constant keeps a long silence out of the slow denormal numbers.
      outputPower += step * (sample * sample + 1e-20 - outputPower)
    }
    this.outputPeak = outputPeak
    this.outputPower = outputPower
  }

  private playFrame(): void {
    const { frame, rest } = this
    if (frame.onset || frame.promptPitchHz === 0) this.isPanicked = false
    const isPlayed = !this.isPanicked && !this.settings.bypass && !this.settings.mute
    this.synth.process(frame, isPlayed)
    this.mixer.follow(frame)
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
    status.outputPeak = this.outputPeak
    status.outputLevelDb = powerToDb(this.outputPower)
    this.inputPeak = 0
    this.outputPeak = 0
  }
}
