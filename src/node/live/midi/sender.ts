import type { Output } from '@julusian/midi/lazy'
import { NOTE_OFF, NOTE_ON, byteCountOf, kindOf } from '../../../midi/messages.js'
import type { MidiSink } from '../../../midi/sink.js'
import { Ledger } from '../../../stage/ledger.js'
import { isClockStatus } from '../../../stage/midi-clock.js'

/** The name under which other programs see the virtual port. */
export const VIRTUAL_PORT_NAME = 'scatsynth'

/** Sends to a port that may come and go. While it is away, messages are dropped: late notes are worse than none. */
export class Sender implements MidiSink {
  private readonly ledger = new Ledger()
  private port: Output | undefined

  constructor(private readonly makePort: () => Output) {}

  /** Opens the port of this exact name, or a virtual one. It throws when that fails. */
  open(name: string | undefined): void {
    this.drop()
    const port = this.makePort()
    try {
      if (name === undefined) port.openVirtualPort(VIRTUAL_PORT_NAME)
      else port.openPortByName(name)
      // The library ignores a name that it cannot find, and then loses every message.
      if (name !== undefined && !port.isPortOpen()) throw new Error('it is not there')
    } catch (error) {
      port.destroy()
      throw error
    }
    this.port = port
    // An instrument at the far end of a cable may still be holding the note that it had when the port went.
    this.ledger.tidy(this)
    this.ledger.repeatSetUp(this)
  }

  get isOpen(): boolean {
    return this.port !== undefined
  }

  send(status: number, data1: number, data2: number): void {
    const isNote = kindOf(status) === NOTE_ON || kindOf(status) === NOTE_OFF
    try {
      this.port?.sendMessage([status, data1, data2].slice(0, isClockStatus(status) ? 1 : byteCountOf(status)))
    } catch {
      this.drop()
    }
    if (this.isOpen || !isNote) this.ledger.send(status, data1, data2)
  }

  silence(): void {
    this.ledger.tidy(this)
  }

  drop(): void {
    this.port?.destroy()
    this.port = undefined
  }
}
