import { NOTE_OFF, NOTE_ON, channelOf, kindOf } from './messages.js'
import type { MidiSink } from './sink.js'

export interface LoggedNote {
  key: number
  velocity: number
  startSeconds: number
  endSeconds: number
}

const FIRST_CAPACITY = 4096

/** Keeps messages with their times, at 12 bytes each. Set `timeSeconds`, never backward, and then send. */
export class MidiLog implements MidiSink {
  /** The time given to the next message. When the log is written as a file, this is where the file ends. */
  timeSeconds = 0
  length = 0
  private times = new Float64Array(FIRST_CAPACITY)
  private messages = new Int32Array(FIRST_CAPACITY)

  /** The messages of several logs in order of time. Of those that share an instant, an earlier log's come first. */
  static merge(logs: readonly MidiLog[]): MidiLog {
    if (logs.length === 1) return logs[0]
    const merged = new MidiLog()
    const places = logs.map(() => 0)
    const nextSeconds = (i: number): number => (places[i] < logs[i].length ? logs[i].times[places[i]] : Infinity)
    for (let left = logs.reduce((sum, log) => sum + log.length, 0); left > 0; left--) {
      const first = logs.reduce((best, _, i) => (nextSeconds(i) < nextSeconds(best) ? i : best), 0)
      merged.timeSeconds = nextSeconds(first)
      const message = logs[first].messages[places[first]++]
      merged.send(message >> 16, (message >> 8) & 0xff, message & 0xff)
    }
    merged.timeSeconds = Math.max(0, ...logs.map((log) => log.timeSeconds))
    return merged
  }

  send(status: number, data1: number, data2: number): void {
    if (this.length === this.times.length) this.grow()
    this.times[this.length] = this.timeSeconds
    this.messages[this.length++] = (status << 16) | (data1 << 8) | data2
  }

  forEach(visit: (timeSeconds: number, status: number, data1: number, data2: number) => void): void {
    for (let i = 0; i < this.length; i++) {
      const message = this.messages[i]
      visit(this.times[i], message >> 16, (message >> 8) & 0xff, message & 0xff)
    }
  }

  /** In the order in which they start. A note that is still held ends at NaN. */
  notes(): LoggedNote[] {
    const notes: LoggedNote[] = []
    const held = new Map<number, LoggedNote>()
    this.forEach((timeSeconds, status, key, velocity) => {
      const place = (channelOf(status) << 8) | key
      if (kindOf(status) === NOTE_ON) {
        const note = { key, velocity, startSeconds: timeSeconds, endSeconds: NaN }
        notes.push(note)
        held.set(place, note)
      } else if (kindOf(status) === NOTE_OFF) {
        const note = held.get(place)
        if (note) note.endSeconds = timeSeconds
        held.delete(place)
      }
    })
    return notes
  }

  private grow(): void {
    const { times, messages } = this
    this.times = new Float64Array(2 * this.length)
    this.times.set(times)
    this.messages = new Int32Array(2 * this.length)
    this.messages.set(messages)
  }
}
