// Writes a Standard MIDI File of one track straight to bytes, since an hour has too many events to hold as objects.
import type { MidiLog } from '../../midi/log.js'
import { byteCountOf } from '../../midi/messages.js'
import { DEFAULT_BPM } from '../../midi/take/settings.js'
import type { SungKey } from '../../midi/take/sung-key.js'

export interface MidiFileOptions {
  /** 120 by default. It moves the bar lines and not the notes. */
  bpm?: number
  /** The track's name in a sequencer. */
  name?: string
  keySignature?: SungKey
}

/** Half a millisecond at 120 beats a minute, and a whole number for every grid. */
const TICKS_PER_BEAT = 960
const META = 0xff
const META_TEXT = 0x01
const META_TRACK_NAME = 0x03
const META_END_OF_TRACK = 0x2f
const META_TEMPO = 0x51
const META_KEY_SIGNATURE = 0x59
/** A time difference has at most four bytes of seven bits. */
const LONGEST_DELTA_TICKS = 2 ** 28 - 1
const MOST_BYTES_A_MESSAGE = 7
const SPARE_BYTES = 1024

class TrackWriter {
  private readonly bytes: Buffer
  private length = 0
  private tick = 0

  constructor(capacity: number) {
    this.bytes = Buffer.alloc(capacity)
  }

  get written(): Buffer {
    return this.bytes.subarray(0, this.length)
  }

  message(tick: number, status: number, data1: number, data2: number): void {
    this.advanceTo(tick)
    this.bytes[this.length++] = status
    this.bytes[this.length++] = data1
    if (byteCountOf(status) === 3) this.bytes[this.length++] = data2
  }

  meta(tick: number, type: number, data: ArrayLike<number>): void {
    this.advanceTo(tick)
    this.bytes[this.length++] = META
    this.bytes[this.length++] = type
    this.variableLength(data.length)
    this.bytes.set(data, this.length)
    this.length += data.length
  }

  private advanceTo(tick: number): void {
    while (tick - this.tick > LONGEST_DELTA_TICKS) this.meta(this.tick + LONGEST_DELTA_TICKS, META_TEXT, [])
    const delta = Math.max(0, tick - this.tick)
    this.variableLength(delta)
    this.tick += delta
  }

  private variableLength(value: number): void {
    for (let shift = 21; shift > 0; shift -= 7) {
      if (value >> shift > 0) this.bytes[this.length++] = 0x80 | ((value >> shift) & 0x7f)
    }
    this.bytes[this.length++] = value & 0x7f
  }
}

function chunk(name: string, body: Uint8Array): Uint8Array[] {
  const head = Buffer.alloc(8)
  head.write(name, 'latin1')
  head.writeUInt32BE(body.length, 4)
  return [head, body]
}

/** Time 0 in the log is the start of the file, so leading silence is kept. */
export function encodeMidiFile(
  log: MidiLog,
  { bpm = DEFAULT_BPM, name = 'scatsynth', keySignature }: MidiFileOptions = {},
): Uint8Array {
  const microsecondsPerBeat = Math.round(60e6 / bpm)
  const tickAt = (seconds: number): number => Math.round((seconds * 1e6 * TICKS_PER_BEAT) / microsecondsPerBeat)
  const nameBytes = Buffer.from(name)
  const tempo = Buffer.alloc(3)
  tempo.writeUIntBE(microsecondsPerBeat, 0, 3)

  const track = new TrackWriter(MOST_BYTES_A_MESSAGE * log.length + nameBytes.length + SPARE_BYTES)
  track.meta(0, META_TRACK_NAME, nameBytes)
  track.meta(0, META_TEMPO, tempo)
  if (keySignature) {
    track.meta(0, META_KEY_SIGNATURE, [keySignature.sharps & 0xff, keySignature.mode === 'minor' ? 1 : 0])
  }
  log.forEach((seconds, status, data1, data2) => track.message(tickAt(seconds), status, data1, data2))
  track.meta(tickAt(log.timeSeconds), META_END_OF_TRACK, [])

  // Format 0, with one track.
  const header = Uint8Array.of(0, 0, 0, 1, TICKS_PER_BEAT >> 8, TICKS_PER_BEAT & 0xff)
  return Buffer.concat([...chunk('MThd', header), ...chunk('MTrk', track.written)])
}
