import type { Engine } from '../../engine/engine.js'
import type { Steps } from '../../engine/instrument-copy.js'
import { mapLineup, membersOf } from '../../engine/lineup.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { PatchOrder } from './orders.js'

/** Room for all the built-in instruments, and a few more. */
const RESERVED_BYTES = 24 * 2 ** 20

/** Patches an engine as it plays. New instruments go in a little at a time, so that no block is late. */
export class EngineLoader {
  /** The engine's own number for each instrument that it has. */
  private readonly ids = new Map<number, number>()
  private loading: { number: number; steps: Steps<number> } | undefined
  /** The last patch, until all of its instruments are in. The sound stays as it was meanwhile. */
  private waiting: PatchOrder | undefined

  /**
   * @param instruments All that the audio thread has been sent, as they come.
   * @param first The number of the one that the engine was made with.
   */
  constructor(
    private readonly engine: Engine,
    private readonly instruments: readonly Instrument[],
    first?: number,
  ) {
    engine.reserve(RESERVED_BYTES)
    if (first !== undefined) this.ids.set(first, engine.instrumentId)
  }

  change(patch: PatchOrder): void {
    const { engine, ids } = this
    const missing = membersOf(patch.lineup).find((number) => !ids.has(number))
    this.waiting = missing === undefined ? undefined : patch
    if (missing !== undefined) {
      this.loading ??= { number: missing, steps: engine.load(this.instruments[missing]) }
      return
    }
    engine.seat(mapLineup(patch.lineup, (number) => ids.get(number) as number))
    engine.configure(patch.setup)
  }

  /** Takes in a little of a new instrument. False when there is none. */
  loadSome(): boolean {
    const { loading } = this
    if (!loading) return false
    const { done, value } = loading.steps.next()
    if (!done) return true
    this.ids.set(loading.number, value)
    this.loading = undefined
    if (this.waiting) this.change(this.waiting)
    return true
  }
}
