import { SignalPath, EngineStatus } from '../signal-path'
import { EngineSetup, MixSetup } from '../setup'
import { NO_KEY } from '../drum-performer'
import { KitModel } from '../../drums/model'
import { KitSetup } from '../../drums/setup'
import { TemplateMap } from '../../instrument/template-map'
import { MidiSetup } from '../../midi/setup'
import { MidiSink } from '../../midi/sink'
import { Harmony } from '../../player/harmony'
import { LineNote } from '../../player/line-note'
import { PlayerSetup } from '../../player/setup'
import { VoiceSetup } from '../../voice/setup'
import { Float32Array } from '../../wasm/runtime/arrays'
import { onFrame, onHit, onMidi } from './host'
import { rightSamples, sharedSamples } from './samples'

class HostSink implements MidiSink {
  send(status: i32, data1: i32, data2: i32): void {
    onMidi(status, data1, data2)
  }
}

function emptySetup(): EngineSetup {
  const setup = new EngineSetup()
  setup.voice = new VoiceSetup()
  setup.player = new PlayerSetup()
  setup.player.harmony = new Harmony()
  setup.mix = new MixSetup()
  setup.midi = new MidiSetup()
  setup.kit = new KitSetup()
  return setup
}

// The engine keeps a setup until it is given the next, so two take turns.
let given = emptySetup()
let spare = emptySetup()
let engine!: SignalPath

function takeSpare(): EngineSetup {
  const filled = spare
  spare = given
  return (given = filled)
}

/** The record to fill in before `startEngine` or `configure`. */
export function nextSetup(): EngineSetup {
  return spare
}

export function startEngine(
  sampleRateHz: f64, map: TemplateMap, sendsMidi: boolean, lines: i32, sectionVoices: i32, hearsVoice: boolean,
): EngineStatus {
  const sink = sendsMidi ? new HostSink() : null
  engine = new SignalPath(sampleRateHz, map, takeSpare(), sink, lines, sectionVoices, hearsVoice)
  return engine.status
}

export function configure(): void {
  engine.configure(takeSpare())
}

/** @param morphMap The address of a `TemplateMap`, or 0 for none. */
export function seatLead(map: TemplateMap, morphMap: usize): void {
  engine.setInstrument(map, changetype<TemplateMap | null>(morphMap))
}

export function seatSection(voice: i32, map: TemplateMap, morphMap: usize): void {
  engine.ensemble.seatSection(voice, map, changetype<TemplateMap | null>(morphMap))
}

/** The record to fill in, whose arrays `kitTable` gives. */
export function beginKit(): KitModel {
  return engine.beginKit()
}

/** The model's arrays, in the order of its fields. */
export function kitTable(model: KitModel, index: i32): Float32Array {
  if (index < 2) return index === 0 ? model.factor : model.means
  return index === 2 ? model.keys : index === 3 ? model.usualDb : model.pitchedSeconds
}

/** The record to rewrite as notes are played on this line. */
export function lineNote(line: i32): LineNote {
  return engine.ensemble.noteOn(line)
}

export function samplesToNextFrame(): i32 {
  return engine.samplesToNextFrame
}

export function delaySeconds(): f64 {
  return engine.delaySeconds
}

/** Plays the first `count` of the shared samples, in place. */
export function play(count: i32, reportsFrames: boolean, isStereo: boolean): void {
  const right = isStereo ? rightSamples() : null
  for (let from = 0; from < count; ) {
    const part = min(engine.samplesToNextFrame, count - from)
    const isFrame = engine.process(sharedSamples(), from, part, right)
    from += part
    if (!isFrame) continue
    const drums = engine.drums
    if (drums && drums.key !== NO_KEY) onHit(drums.key, drums.hits.force, from)
    if (reportsFrames) onFrame()
  }
}

export function panic(): void {
  engine.panic()
}
