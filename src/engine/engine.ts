import { Core } from '../wasm/core.js'
import { readEngineStatus, writeEngineSetup } from '../wasm/generated/core.js'
import type { Instrument } from '../instrument/instrument.js'
import type { MidiSink } from '../midi/sink.js'
import { EngineStatus } from './signal-path.js'
import { type Steps, copyInstrument, finish } from './instrument-copy.js'
import type { EngineSetup } from './setup.js'

/** Runs an `SignalPath` as WebAssembly. Its output does not depend on how the input is cut into blocks. */
export class Engine {
  /** How far the sound trails the voice, in mid-note. */
  readonly delaySeconds: number
  /** Called after each frame. */
  onFrame: (() => void) | undefined = undefined
  /** The number by which `play` knows the instrument that sounds, or last did. */
  instrumentId: number
  private readonly core: Core
  private readonly statusAt: number
  private readonly lastStatus = new EngineStatus()

  constructor(sampleRateHz: number, instrument: Instrument, setup: EngineSetup, midiSink?: MidiSink) {
    const core = (this.core = new Core({
      onFrame: () => this.onFrame?.(),
      onMidi: (status, data1, data2) => midiSink?.send(status, data1, data2),
    }))
    this.instrumentId = finish(this.load(instrument))
    writeEngineSetup(core.memory, core.call.nextSetup(), setup)
    this.statusAt = core.allocate(() => core.call.startEngine(sampleRateHz, this.instrumentId, midiSink !== undefined))
    this.delaySeconds = core.call.delaySeconds()
  }

  /** As of the last frame. It is rewritten in place. */
  get status(): EngineStatus {
    readEngineStatus(this.core.memory, this.statusAt, this.lastStatus)
    return this.lastStatus
  }

  configure(setup: EngineSetup): void {
    const { memory, call } = this.core
    writeEngineSetup(memory, call.nextSetup(), setup)
    call.configure()
  }

  /** Takes in an instrument to keep, one at a time, and gives a number for it. The engine can play between steps. */
  load(instrument: Instrument): Steps<number> {
    return copyInstrument(this.core, instrument)
  }

  /** Changes at once to an instrument that `load` has given. */
  play(instrumentId: number): void {
    this.instrumentId = instrumentId
    this.core.call.setInstrument(instrumentId)
  }

  /** Changes to an instrument, and lets go of the last one. */
  replaceInstrument(instrument: Instrument): void {
    const last = this.instrumentId
    this.play(finish(this.load(instrument)))
    this.core.call.releaseInstrument(last)
  }

  /** Ends the sound and every MIDI note at once. */
  panic(): void {
    this.core.call.panic()
  }

  /** Mono in and out, of equal length. They may be the same array. */
  process(input: Float32Array, output: Float32Array): void {
    const { core } = this
    if (input.length <= core.samples.length) return this.exchange(input, output)
    for (let from = 0; from < input.length; from += core.samples.length) {
      const to = from + core.samples.length
      this.exchange(input.subarray(from, to), output.subarray(from, to))
    }
  }

  private exchange(input: Float32Array, output: Float32Array): void {
    const { core } = this
    core.samples.set(input)
    core.call.play(input.length, this.onFrame !== undefined)
    core.refuseGrowth()
    output.set(core.firstSamples(input.length))
  }
}
