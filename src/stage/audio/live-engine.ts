import { Engine } from '../../engine/engine.js'
import { Keyboard } from '../../engine/keyboard.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { MidiSink } from '../../midi/sink.js'
import { EngineLoader } from './engine-loader.js'
import type { PatchOrder } from './orders.js'
import { BLOCK } from './records.js'

/** The engine that the voice, or a keyboard, plays. */
export class LiveEngine {
  readonly engine: Engine
  readonly loader: EngineLoader
  private readonly keyboard: Keyboard

  constructor(sampleRateHz: number, instruments: readonly Instrument[], patch: PatchOrder, midi: MidiSink) {
    this.engine = new Engine(sampleRateHz, instruments[patch.lineup.lead], patch.setup, midi)
    this.loader = new EngineLoader(this.engine, instruments, patch.lineup.lead)
    this.keyboard = new Keyboard(this.engine)
    this.change(patch)
    while (this.loader.loadSome());
  }

  change(patch: PatchOrder): void {
    const { playsNotes } = patch.setup.player
    if (!playsNotes && this.engine.noteSource) this.keyboard.panic()
    this.engine.noteSource = playsNotes ? this.keyboard : undefined
    this.loader.change(patch)
  }

  playKeys(status: number, data1: number, data2: number): void {
    this.keyboard.send(status, data1, data2)
  }

  panic(): void {
    this.keyboard.panic()
    this.engine.panic()
  }

  /** Fills in the engine's part of a block's record. */
  describe(cells: Float64Array, at: number): void {
    const { status } = this.engine
    cells[at + BLOCK.pitchHz] = status.pitchHz
    cells[at + BLOCK.energyDb] = status.energyDb
    cells[at + BLOCK.gateDb] = status.gateDb
    cells[at + BLOCK.f1Hz] = status.f1Hz
    cells[at + BLOCK.f2Hz] = status.f2Hz
    cells[at + BLOCK.soundingKey] = status.soundingKey
    cells[at + BLOCK.template] = status.templateIndex
    cells[at + BLOCK.dynamics] = status.dynamics
    cells[at + BLOCK.octave] = status.octave
  }
}
