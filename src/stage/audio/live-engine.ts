import { Engine } from '../../engine/engine.js'
import type { Steps } from '../../engine/instrument-copy.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { MidiSink } from '../../midi/sink.js'
import type { PatchOrder } from './orders.js'
import { BLOCK } from './records.js'

/** An engine on the audio thread, which takes in new instruments a little at a time so that no block is late. */
export class LiveEngine {
  readonly engine: Engine
  /** The engine's number for each instrument, in the order in which they came. */
  private readonly instrumentIds: number[]
  /** Instruments that are still on their way into the engine, the oldest first. */
  private readonly loads: Steps<number>[] = []
  /** The last patch, while its instrument is among them. */
  private waiting: PatchOrder | undefined

  constructor(sampleRateHz: number, first: Instrument, { setup }: PatchOrder, midiSink: MidiSink) {
    this.engine = new Engine(sampleRateHz, first, setup, midiSink)
    this.instrumentIds = [this.engine.instrumentId]
  }

  add(instrument: Instrument): void {
    this.loads.push(this.engine.load(instrument))
  }

  change(patch: PatchOrder): void {
    this.waiting = patch.instrumentNumber < this.instrumentIds.length ? undefined : patch
    if (this.waiting) return
    this.engine.play(this.instrumentIds[patch.instrumentNumber])
    this.engine.configure(patch.setup)
  }

  /** Takes in a little of a new instrument. False when there is none. */
  loadSome(): boolean {
    if (this.loads.length === 0) return false
    const { done, value } = this.loads[0].next()
    if (!done) return true
    this.loads.shift()
    this.instrumentIds.push(value)
    if (this.waiting) this.change(this.waiting)
    return true
  }

  process(voice: Float32Array, left: Float32Array, right: Float32Array): void {
    this.engine.process(voice, left)
    right.set(left)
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
  }
}
