import { SignalPath, EngineStatus } from '../signal-path'
import { EngineSetup, MixSetup } from '../setup'
import { TemplateMap } from '../../instrument/template-map'
import { MidiSetup } from '../../midi/setup'
import { MidiSink } from '../../midi/sink'
import { PlayerSetup } from '../../player/setup'
import { VoiceSetup } from '../../voice/setup'
import { onFrame, onMidi } from './host'
import { sharedSamples } from './samples'

class HostSink implements MidiSink {
  send(status: i32, data1: i32, data2: i32): void {
    onMidi(status, data1, data2)
  }
}

function emptySetup(): EngineSetup {
  const setup = new EngineSetup()
  setup.voice = new VoiceSetup()
  setup.synth = new PlayerSetup()
  setup.mix = new MixSetup()
  setup.midi = new MidiSetup()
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

export function startEngine(sampleRateHz: f64, map: TemplateMap, sendsMidi: boolean): EngineStatus {
  engine = new SignalPath(sampleRateHz, map, takeSpare(), sendsMidi ? new HostSink() : null)
  return engine.status
}

export function configure(): void {
  engine.configure(takeSpare())
}

export function setInstrument(map: TemplateMap): void {
  engine.setInstrument(map)
}

export function delaySeconds(): f64 {
  return engine.delaySeconds
}

/** Plays the first `count` of the shared samples, in place. */
export function play(count: i32, reportsFrames: boolean): void {
  for (let from = 0; from < count; ) {
    const part = min(engine.samplesToNextFrame, count - from)
    if (engine.process(sharedSamples(), from, part) && reportsFrames) onFrame()
    from += part
  }
}

export function panic(): void {
  engine.panic()
}
