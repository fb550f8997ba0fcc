import { type Lineup, mapLineup } from '../engine/lineup.js'
import type { EngineSetup } from '../engine/setup.js'
import type { Instrument } from '../instrument/instrument.js'
import type { AudioLink } from './host.js'

/** What an engine is to play, and how. */
export interface Patch {
  lineup: Lineup<Instrument>
  setup: EngineSetup
}

/** Gives patches to one audio thread, each with whatever instruments that thread has not had yet. */
export class PatchSender {
  private readonly numbers = new Map<Instrument, number>()

  constructor(private readonly audio: Pick<AudioLink, 'send'>) {}

  /** @param slot The layer that it is for. With none, it is the live engine's. */
  send({ lineup, setup }: Patch, slot?: number): void {
    this.audio.send({ kind: 'patch', slot, lineup: mapLineup(lineup, (member) => this.numberOf(member)), setup })
  }

  /** A new instrument goes a template at a time, so that the thread is never held up for long. */
  private numberOf(instrument: Instrument): number {
    const { audio, numbers } = this
    const number = numbers.get(instrument) ?? numbers.size
    if (!numbers.has(instrument)) {
      for (const template of instrument.templates) audio.send({ kind: 'template', template })
      audio.send({ kind: 'instrument', name: instrument.name, drive: instrument.drive })
      numbers.set(instrument, number)
    }
    return number
  }
}
