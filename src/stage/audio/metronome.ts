import type { MidiSink } from '../../midi/sink.js'
import { barBeats } from '../../score/notes.js'
import { CLOCK_CONTINUE, CLOCK_START, CLOCK_STOP, CLOCK_TICK, TICKS_PER_BEAT } from '../midi-clock.js'
import { beatOf, countedBeats, secondsOf } from '../transport/beats.js'
import type { ClockOrder } from './orders.js'

/** A click is a sine that dies at once: high enough to cut through a band, and a fifth higher on the bar line. */
const CLICK = { beatHz: 1320, barHz: 1980, beatGain: 0.6, decaySeconds: 0.006, seconds: 0.05 }
/** A click that would come later than this, as when the clock has just been set, is left out. */
const LATEST_SECONDS = 0.015
/** Rounding must not skip a click or a tick that is due exactly now. */
const MARGIN = 1e-6

function clickSound(sampleRateHz: number, hz: number, gain: number): Float32Array {
  return Float32Array.from({ length: CLICK.seconds * sampleRateHz }, (_, n) => {
    const seconds = n / sampleRateHz
    return gain * Math.exp(-seconds / CLICK.decaySeconds) * Math.sin(2 * Math.PI * hz * seconds)
  })
}

/** Marks the clock's beats: as a click, to the sample, and as MIDI clock, to the block. */
export class Metronome {
  private readonly beatSound: Float32Array
  private readonly barSound: Float32Array
  private sound: Float32Array
  /** The place in `sound` at the start of the block. It is below 0 when the click begins within the block. */
  private position = Infinity
  private clock: ClockOrder | undefined
  /** The beat of the last click, so that a nudge to the clock never repeats it. */
  private clickedBeat = -Infinity
  private nextTick = 0
  /** Whether the receiver has been told to start. */
  private isStarted = false

  constructor(
    private readonly sampleRateHz: number,
    private readonly midi: MidiSink,
  ) {
    this.beatSound = this.sound = clickSound(sampleRateHz, CLICK.beatHz, CLICK.beatGain)
    this.barSound = clickSound(sampleRateHz, CLICK.barHz, 1)
  }

  set(clock: ClockOrder, seconds: number): void {
    const { pulse, sendsClock } = clock
    const isAfresh = clock.run !== this.clock?.run
    if (this.isStarted && (isAfresh || !pulse || !sendsClock)) {
      this.midi.send(CLOCK_STOP, 0, 0)
      this.isStarted = false
    }
    if (isAfresh) this.clickedBeat = -Infinity
    if (pulse && (isAfresh || !this.clock?.sendsClock)) {
      this.nextTick = Math.ceil(TICKS_PER_BEAT * (isAfresh ? pulse.beat : beatOf(pulse, seconds)) - MARGIN)
    }
    this.clock = clock
  }

  /** @param seconds The time of the block's first sample. */
  process(seconds: number, output: Float32Array): void {
    const { clock } = this
    const endSeconds = seconds + output.length / this.sampleRateHz
    output.fill(0)
    if (!clock) return
    this.strike(clock, seconds, endSeconds)
    if (clock.sendsClock) this.tick(clock, endSeconds)
    const { sound, position } = this
    for (let n = Math.max(0, -position); n < output.length && position + n < sound.length; n++) {
      output[n] = clock.clickGain * sound[position + n]
    }
    this.position += output.length
  }

  private strike({ pulse, meter, clickUntilBeat }: ClockOrder, seconds: number, endSeconds: number): void {
    if (!pulse) return
    const step = countedBeats(meter)
    const fromBeat = Math.max(beatOf(pulse, seconds - LATEST_SECONDS), this.clickedBeat + step / 2)
    const beat = step * Math.ceil(fromBeat / step - MARGIN)
    const dueSeconds = secondsOf(pulse, beat)
    if (dueSeconds >= endSeconds) return
    this.clickedBeat = beat
    if (beat >= clickUntilBeat) return
    this.sound = beat % barBeats(meter) === 0 ? this.barSound : this.beatSound
    this.position = -Math.max(0, Math.round((dueSeconds - seconds) * this.sampleRateHz))
  }

  /** Ticks run through the count-in, so that the receiver has the tempo when it is started on a bar line. */
  private tick({ pulse, meter }: ClockOrder, endSeconds: number): void {
    if (!pulse) return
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
