// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { smoothing } from '../dsp/math.js'
import type { TemplateMap } from '../instrument/template-map.js'
import type { Synth } from '../synth/synth.js'
import { SynthTools } from '../synth/synth-tools.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Int } from '../wasm/int.js'
import { addRamped } from '../wasm/vectors.js'
import { type LineNote, Touch } from './line-note.js'
import { Player } from './player.js'
import { SectionLine } from './section-line.js'
import type { PlayerSetup } from './setup.js'
import { SungLine } from './sung-line.js'
import { WrittenLine } from './written-line.js'

/** The section's voices sit by turns to the left (above 0) and right of the lead. 1 would be one speaker alone. */
const PANS: readonly number[] = [0.45, -0.45, 0.7, -0.7]
/** They play 2 dB under the lead, so that the melody stays on top. */
const SECTION_GAIN = 0.8
const BALANCE_SECONDS = 0.02

/** All the players: one for each line of a voice, a Score or a keyboard, and a section that follows the first line. */
export class Ensemble {
  /** The hop that `process` last made: what both channels share, and the left's difference from it. */
  readonly middle: Float32Array
  readonly side: Float32Array
  /** Whether `side` holds anything. */
  isWide = false
  readonly sung: SungLine
  private readonly written: WrittenLine[] = []
  private readonly players: Player[] = []
  private readonly sectionLines: SectionLine[] = []
  private readonly section: Player[] = []
  private readonly balanceStep: number
  private gain: number

  constructor(
    sampleRateHz: number, hopSamples: Int, map: TemplateMap, private setup: PlayerSetup, lines: Int, sectionVoices: Int,
  ) {
    const hopSeconds = hopSamples / sampleRateHz
    const tools = new SynthTools(sampleRateHz, hopSamples)
    const sung = new SungLine(hopSeconds, setup)
    this.middle = new Float32Array(hopSamples)
    this.side = new Float32Array(hopSamples)
    this.sung = sung
    this.balanceStep = smoothing(hopSeconds, BALANCE_SECONDS)
    this.gain = gainFor(setup)
    for (let line = 0; line < lines; line++) {
      this.written.push(new WrittenLine(hopSeconds))
      this.players.push(new Player(tools, map, setup, sung.timbre, line, false))
    }
    for (let voice = 0; voice < sectionVoices; voice++) {
      this.sectionLines.push(new SectionLine(hopSeconds, voice))
      this.section.push(new Player(tools, map, setup, sung.timbre, lines + voice, true))
    }
  }

  /** The synth of the first line, which a voice plays. */
  get lead(): Synth {
    return this.players[0].synth
  }

  /** The note to rewrite as a Score or a keyboard plays this line. */
  noteOn(line: Int): LineNote {
    return this.written[line].note
  }

  configure(setup: PlayerSetup): void {
    this.setup = setup
    this.sung.configure(setup)
    for (let line = 0; line < this.players.length; line++) this.players[line].configure(setup)
    for (let voice = 0; voice < this.section.length; voice++) this.section[voice].configure(setup)
  }

  /** @param morphMap The instrument that the lead morphs toward, in place of the voice. */
  seatLead(map: TemplateMap, morphMap: TemplateMap | null): void {
    for (let line = 0; line < this.players.length; line++) {
      this.players[line].synth.setInstrument(map)
      this.players[line].morphMap = morphMap
    }
  }

  seatSection(voice: Int, map: TemplateMap, morphMap: TemplateMap | null): void {
    if (voice >= this.section.length) return
    this.section[voice].synth.setInstrument(map)
    this.section[voice].morphMap = morphMap
  }

  /** Stops every note as fast as can be done without a click. */
  damp(): void {
    for (let line = 0; line < this.players.length; line++) {
      this.written[line].note.touch = Touch.Released
      this.players[line].synth.damp()
    }
    for (let voice = 0; voice < this.section.length; voice++) {
      this.sectionLines[voice].reset()
      this.section[voice].synth.damp()
    }
  }

  /** @param isPlayed False makes a rest, as under bypass. */
  process(voice: VoiceFrame, isPlayed: boolean): void {
    const { setup, sung, lead, middle } = this
    const { playsNotes } = setup
    const from = this.gain
    const to = from + this.balanceStep * (gainFor(setup) - from)
    this.gain = to
    middle.fill(0)
    if (this.isWide) this.side.fill(0)
    this.isWide = false

    sung.process(voice, isPlayed && !playsNotes, lead)
    for (let line = 0; line < this.players.length; line++) {
      const player = this.players[line]
      const written = this.written[line]
      written.process(isPlayed && playsNotes, setup, lead.behaviour)
      if (player.process(line === 0 && !playsNotes ? sung.cue : written.cue)) {
        addRamped(player.synth.output, from, to, middle)
      }
    }
    for (let index = 0; index < this.section.length; index++) {
      const player = this.section[index]
      this.sectionLines[index].process(playsNotes ? this.written[0].cue : sung.cue, setup.harmony)
      if (!player.process(this.sectionLines[index].cue)) continue
      addRamped(player.synth.output, SECTION_GAIN * from, SECTION_GAIN * to, middle)
      addRamped(player.synth.output, PANS[index] * SECTION_GAIN * from, PANS[index] * SECTION_GAIN * to, this.side)
      this.isWide = true
    }
  }
}

/** A section has about the power of one player, which leaves room for its peaks. */
function gainFor(setup: PlayerSetup): number {
  return 1 / Math.sqrt(1 + setup.harmony.voiceCount * SECTION_GAIN * SECTION_GAIN)
}
