import { Engine, type NoteSource } from '../../engine/engine.js'
import type { EngineSetup } from '../../engine/setup.js'
import type { Instrument } from '../../instrument/instrument.js'
import { Touch } from '../../player/line-note.js'
import { LineReader, SPEAKING_SECONDS } from '../../player/line-reader.js'
import type { Part, PartNote } from '../../player/part.js'
import type { TempoChange } from '../../score/score.js'
import { addRamped } from '../../wasm/vectors.js'
import { beatOf } from '../transport/beats.js'
import { DrumLoop } from './drum-loop.js'
import { EngineLoader } from './engine-loader.js'
import { LAYER_LINES, type Loop } from './orders.js'
import { BLOCK_SAMPLES } from './records.js'

/** After its last note an engine runs this long, for the release and the room, and then costs nothing. */
const TAIL_SECONDS = 3
const NO_NOTES: readonly PartNote[] = []

/**
 * Plays one layer of the looper, on an engine of its own. Its place in the loop is worked out from the clock at every
 * hop, so it cannot drift, and it follows any change of tempo.
 */
export class LayerPlayer implements NoteSource {
  readonly engine: Engine
  readonly loader: EngineLoader
  private readonly lines = Array.from({ length: LAYER_LINES }, () => new LineReader())
  private readonly left = new Float32Array(BLOCK_SAMPLES)
  private readonly right = new Float32Array(BLOCK_SAMPLES)
  private readonly drums: DrumLoop
  private loop: Loop | null = null
  private part: Part | undefined
  private pulse: TempoChange | null = null
  /** Whether the lines must find their places again before they are read. */
  private isLost = true
  private hopSeconds = 0
  private partSeconds = 0
  private soundsUntilSeconds = 0

  /** @param standIn Any instrument. One template of it serves until the first patch. */
  constructor(sampleRateHz: number, instruments: readonly Instrument[], standIn: Instrument, setup: EngineSetup) {
    const smallest = standIn.templates.reduce((a, b) => (b.levels.length < a.levels.length ? b : a))
    const options = { lines: LAYER_LINES, hearsVoice: false }
    this.engine = new Engine(sampleRateHz, { ...standIn, templates: [smallest] }, setup, undefined, options)
    this.engine.noteSource = this
    this.drums = new DrumLoop(sampleRateHz)
    this.loader = new EngineLoader(this.engine, instruments)
  }

  setLoop(loop: Loop | null): void {
    this.loop = loop
    this.part = loop?.part ?? this.part
    if (loop?.part) this.drums.lap = loop.drums
    if (!loop || loop.fromBeat === Infinity) this.engine.drums?.damp()
    this.isLost = true
  }

  /** @param isAfresh Whether the beats are counted from a new start. */
  setPulse(pulse: TempoChange | null, isAfresh: boolean): void {
    this.pulse = pulse
    this.isLost ||= isAfresh || pulse === null
    if (isAfresh) this.drums.reset()
    if (pulse === null) this.engine.drums?.damp()
  }

  /** Adds the block that begins at `seconds`. False if the layer is at rest. */
  process(seconds: number, left: Float32Array, right: Float32Array): boolean {
    if (this.loop && this.loop.fromBeat < Infinity && this.pulse) this.soundsUntilSeconds = seconds + TAIL_SECONDS
    if (seconds >= this.soundsUntilSeconds) return false
    this.hopSeconds = seconds + this.engine.secondsToNextHop + SPEAKING_SECONDS
    const { loop, pulse, engine } = this
    if (loop && pulse && engine.drums) this.drums.process(seconds, loop, pulse, engine.drums)
    engine.process(this.left, this.left, this.right)
    addRamped(this.left, 1, 1, left)
    addRamped(this.right, 1, 1, right)
    return true
  }

  advance(): void {
    const { loop, pulse, lines, engine } = this
    this.hopSeconds += engine.hopSeconds
    if (loop && pulse) {
      const beat = beatOf(pulse, this.hopSeconds)
      if (beat < loop.fromBeat) return this.rest()
      const seconds = ((beat - loop.originBeat) * 60) / loop.bpm
      // A clock that is nudged back must not play a note's start twice.
      this.partSeconds = this.isLost ? seconds : Math.max(this.partSeconds, seconds)
    } else return this.rest()
    if (this.isLost) return this.open(this.part)
    for (let line = 0; line < lines.length; line++) {
      if (lines[line].read(this.partSeconds)) engine.writeNote(line, lines[line].note)
    }
  }

  private rest(): void {
    if (this.isLost) this.open(undefined)
    this.isLost = true
  }

  private open(part: Part | undefined): void {
    const { lines, partSeconds } = this
    for (let line = 0; line < lines.length; line++) {
      const { note } = lines[line]
      const { touch, key, serial } = note
      lines[line].open(part?.lines[line] ?? NO_NOTES, part?.loopSeconds ?? Infinity, partSeconds)
      if (!lines[line].read(partSeconds)) continue
      // A note that the new part also holds goes on, with no second attack.
      if (touch === Touch.Held && note.key === key) note.serial = serial
      this.engine.writeNote(line, note)
    }
    this.isLost = false
  }
}
