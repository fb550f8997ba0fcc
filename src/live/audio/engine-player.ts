import { Engine } from '../../engine/engine.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { MidiSink } from '../../midi/sink.js'
import type { Player } from './deck.js'
import type { Patch } from './protocol.js'
import { BLOCK } from './records.js'

/** The engine, as the audio thread drives it. */
export class EnginePlayer implements Player {
  readonly engine: Engine

  /** @param instruments By their ids. More may be added later. */
  constructor(
    sampleRateHz: number,
    private readonly instruments: Instrument[],
    private patch: Patch,
    midiSink: MidiSink,
  ) {
    this.engine = new Engine(sampleRateHz, instruments[patch.instrumentId], patch.settings, midiSink)
    this.engine.setSinger(patch.singer)
    this.engine.setHeldNotes(patch.heldNotes)
  }

  change(patch: Patch): void {
    if (patch.instrumentId !== this.patch.instrumentId) this.engine.setInstrument(this.instruments[patch.instrumentId])
    if (patch.heldNotes !== this.patch.heldNotes) this.engine.setHeldNotes(patch.heldNotes)
    this.engine.configure(patch.settings)
    this.patch = patch
  }

  process(voice: Float32Array, output: Float32Array): void {
    this.engine.process(voice, output)
  }

  describe(cells: Float64Array, at: number): void {
    const { frame, status } = this.engine
    cells[at + BLOCK.pitchHz] = frame.pitchHz
    cells[at + BLOCK.energyDb] = frame.energyDb
    cells[at + BLOCK.gateDb] = frame.gateDb
    cells[at + BLOCK.f1Hz] = frame.f1Hz
    cells[at + BLOCK.f2Hz] = frame.f2Hz
    cells[at + BLOCK.soundingKey] = status.soundingKey
    cells[at + BLOCK.template] = status.templateIndex
  }
}
