import type { MidiSink } from '../../midi/sink.js'
import { barBeats } from '../../score/notes.js'
import { CLOCK_CONTINUE, CLOCK_START, CLOCK_STOP, CLOCK_TICK, TICKS_PER_BEAT } from '../midi-clock.js'
import { beatOf, secondsOf } from '../transport/beats.js'
import type { ClockOrder } from './orders.js'

/** Rounding must not skip a tick that is due exactly now. */
const MARGIN_TICKS = 1e-6

/** Sends the clock's beats as MIDI clock, each tick in the block in which it is due. */
export class ClockSender {
  private nextTick = 0
  private isSending = false
  /** Whether the receiver has been told to start. */
  private isStarted = false

  constructor(private readonly midi: MidiSink) {}

  /** @param isAfresh Whether the beats are counted from a new start. */
  set({ pulse, sendsClock }: ClockOrder, isAfresh: boolean, seconds: number): void {
    if (this.isStarted && (isAfresh || !pulse || !sendsClock)) {
      this.midi.send(CLOCK_STOP, 0, 0)
      this.isStarted = false
    }
    if (pulse && (isAfresh || !this.isSending)) {
      this.nextTick = Math.ceil(TICKS_PER_BEAT * (isAfresh ? pulse.beat : beatOf(pulse, seconds)) - MARGIN_TICKS)
    }
    this.isSending = sendsClock
  }

  /** Ticks run through the count-in, so that the receiver has the tempo when it is started on a bar line. */
  process({ pulse, meter }: ClockOrder, endSeconds: number): void {
    if (!pulse || !this.isSending) return
    for (; secondsOf(pulse, this.nextTick / TICKS_PER_BEAT) < endSeconds; this.nextTick++) {
      const beat = this.nextTick / TICKS_PER_BEAT
      if (!this.isStarted && beat >= 0 && beat % barBeats(meter) === 0) {
        this.midi.send(beat === 0 ? CLOCK_START : CLOCK_CONTINUE, 0, 0)
        this.isStarted = true
      }
      this.midi.send(CLOCK_TICK, 0, 0)
    }
  }
}
