import { barBeats } from '../../score/notes.js'
import { beatOf, countedBeats, secondsOf } from '../transport/beats.js'
import type { ClockOrder } from './orders.js'

/** A click is a sine that dies at once: high enough to cut through a band, and a fifth higher on the bar line. */
const CLICK = { beatHz: 1320, barHz: 1980, beatGain: 0.6, decaySeconds: 0.006, seconds: 0.05 }
/** A click that would come later than this, as when the clock has just been set, is left out. */
const LATEST_SECONDS = 0.015
/** Rounding must not skip a click that is due exactly now. */
const MARGIN_BEATS = 1e-6

type ClickClock = Pick<ClockOrder, 'pulse' | 'meter' | 'clickUntilBeat' | 'clickGain'>

function clickSound(sampleRateHz: number, hz: number, gain: number): Float32Array {
  return Float32Array.from({ length: CLICK.seconds * sampleRateHz }, (_, n) => {
    const seconds = n / sampleRateHz
    return gain * Math.exp(-seconds / CLICK.decaySeconds) * Math.sin(2 * Math.PI * hz * seconds)
  })
}

/** Clicks a clock's counted beats to the sample, on stage and in the Takes screen. A block starts one click at most. */
export class Metronome {
  private readonly beatSound: Float32Array
  private readonly barSound: Float32Array
  private sound: Float32Array
  /** The place in `sound` at the start of the block. It is below 0 when the click begins within the block. */
  private position = Infinity
  /** The beat of the last click, so that a nudge to the clock never repeats it. */
  private clickedBeat = -Infinity

  constructor(private readonly sampleRateHz: number) {
    this.beatSound = this.sound = clickSound(sampleRateHz, CLICK.beatHz, CLICK.beatGain)
    this.barSound = clickSound(sampleRateHz, CLICK.barHz, 1)
  }

  /** Call it when the beats are counted afresh. */
  reset(): void {
    this.clickedBeat = -Infinity
  }

  /** Adds the clicks to the block that begins at `seconds`. */
  process(clock: ClickClock, seconds: number, output: Float32Array): void {
    this.strike(clock, seconds, seconds + output.length / this.sampleRateHz)
    const { sound, position } = this
    for (let n = Math.max(0, -position); n < output.length && position + n < sound.length; n++) {
      output[n] += clock.clickGain * sound[position + n]
    }
    this.position += output.length
  }

  private strike({ pulse, meter, clickUntilBeat }: ClickClock, seconds: number, endSeconds: number): void {
    if (!pulse) return
    const step = countedBeats(meter)
    const fromBeat = Math.max(beatOf(pulse, seconds - LATEST_SECONDS), this.clickedBeat + step / 2)
    const beat = step * Math.ceil((fromBeat - MARGIN_BEATS) / step)
    const dueSeconds = secondsOf(pulse, beat)
    if (dueSeconds >= endSeconds) return
    this.clickedBeat = beat
    if (beat >= clickUntilBeat) return
    this.sound = beat % barBeats(meter) === 0 ? this.barSound : this.beatSound
    this.position = -Math.max(0, Math.round((dueSeconds - seconds) * this.sampleRateHz))
  }
}
