import type { MidiSink } from '../midi/sink.js'
import type { AudioLine } from './audio-line.js'
import { Ledger } from './ledger.js'
import { Listeners } from './listeners.js'

/** Passes on the messages of the keyboard that plays the instrument: to the audio thread, the looper and the take. */
export class KeyRelay implements MidiSink {
  readonly messages = new Listeners<[status: number, data1: number, data2: number]>()
  private readonly ledger = new Ledger()

  constructor(private readonly line: AudioLine) {}

  send(status: number, data1: number, data2: number): void {
    this.ledger.send(status, data1, data2)
    this.line.send({ kind: 'keys', status, data1, data2 })
    this.messages.tell(status, data1, data2)
  }

  /** Repeats the MPE zone and the bend range, which a keyboard gives only once, for one who has begun to listen. */
  repeatSetUp(sink: MidiSink): void {
    this.ledger.repeatSetUp(sink)
  }

  /** Lets go of every key, pedal and wheel, as if the player had. */
  releaseAll(): void {
    this.ledger.tidy(this)
  }
}
