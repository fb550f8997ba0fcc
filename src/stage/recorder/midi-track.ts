import { bigEndian } from '../../formats/midi/write.js'
import { byteCountOf } from '../../midi/messages.js'
import type { MidiSink } from '../../midi/sink.js'
import type { GrowingFile, TakeFolder } from '../host.js'
import { Ledger } from '../ledger.js'

const TICKS_PER_BEAT = 960
/** 120 beats a minute, which is also what an importer that ignores the tempo assumes. */
const MICROSECONDS_PER_BEAT = 500_000
const TICKS_PER_SECOND = (TICKS_PER_BEAT * 1e6) / MICROSECONDS_PER_BEAT
const SET_TEMPO = [0xff, 0x51, 3]
const END_OF_TRACK = [0xff, 0x2f, 0]

/** Seven bits a byte, with the top bit set in all but the last. */
function variableLength(value: number): number[] {
  const bytes = [value & 0x7f]
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift(0x80 | (rest & 0x7f))
  return bytes
}

function header(trackBytes: number): Uint8Array {
  const singleTrack = [...bigEndian(0, 2), ...bigEndian(1, 2), ...bigEndian(TICKS_PER_BEAT, 2)]
  return Uint8Array.from([
    ...new TextEncoder().encode('MThd'),
    ...bigEndian(singleTrack.length, 4),
    ...singleTrack,
    ...new TextEncoder().encode('MTrk'),
    ...bigEndian(trackBytes, 4),
  ])
}

/** A Standard MIDI File that grows as it is played. After each `flush` it is complete, with every note ended. */
export class MidiTrack implements MidiSink {
  /** When the next message, or the next flush, happens. */
  timeSeconds = 0
  readonly ledger = new Ledger()
  private readonly file: GrowingFile
  private waiting = [0, ...SET_TEMPO, ...bigEndian(MICROSECONDS_PER_BEAT, 3)]
  private bodyBytes = 0
  private lastTick = 0

  constructor(folder: TakeFolder, name: string) {
    const trailer = this.trailer()
    this.file = folder.createFile(name, header(trailer.length), trailer)
  }

  send(status: number, data1: number, data2: number): void {
    const ticks = this.ticksSinceLast()
    this.lastTick += ticks
    this.waiting.push(...variableLength(ticks), ...[status, data1, data2].slice(0, byteCountOf(status)))
    this.ledger.send(status, data1, data2)
  }

  flush(): void {
    const [more, trailer] = [Uint8Array.from(this.waiting), this.trailer()]
    this.waiting = []
    this.file.append(header(this.bodyBytes + more.length + trailer.length), more, trailer)
    this.bodyBytes += more.length
  }

  close(): void {
    this.file.close()
  }

  private ticksSinceLast(): number {
    return Math.max(0, Math.round(this.timeSeconds * TICKS_PER_SECOND) - this.lastTick)
  }

  /** What would end the track now. The next flush writes over it. */
  private trailer(): Uint8Array {
    const bytes = variableLength(this.ticksSinceLast())
    this.ledger.tidy({ send: (...message) => bytes.push(...message.slice(0, byteCountOf(message[0])), 0) })
    return Uint8Array.from([...bytes, ...END_OF_TRACK])
  }
}
