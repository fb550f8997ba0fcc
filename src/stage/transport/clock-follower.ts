import { CLOCK_START, CLOCK_STOP, CLOCK_TICK, TICKS_PER_BEAT } from '../midi-clock.js'
import { SteadyBeat } from './steady-beat.js'
import type { Transport } from './transport.js'

/** Two beats of ticks smooth away a USB port's jitter, and follow a change of tempo within a bar. */
const SMOOTHED_TICKS = 2 * TICKS_PER_BEAT
/** Three times the gap between ticks at the slowest tempo. */
const LONGEST_GAP_SECONDS = 0.25
/** The transport is corrected at every sixteenth note. */
const TICKS_PER_CORRECTION = TICKS_PER_BEAT / 4

/** Keeps a transport to another device's MIDI clock. If the ticks cease, it goes on at their last tempo. */
export class ClockFollower {
  private readonly ticks = new SteadyBeat(SMOOTHED_TICKS, LONGEST_GAP_SECONDS)
  private state: 'stopped' | 'starting' | 'running' = 'stopped'
  /** The number of the next tick, counted from Start. */
  private songTick = 0
  private tickCount = 0

  constructor(private readonly transport: Pick<Transport, 'lead' | 'stop'>) {}

  hear(status: number, seconds: number): void {
    if (status === CLOCK_TICK) return this.tick(seconds)
    if (status === CLOCK_START) this.songTick = 0
    this.state = status === CLOCK_STOP ? 'stopped' : 'starting'
    if (status === CLOCK_STOP) this.transport.stop()
  }

  private tick(arrivalSeconds: number): void {
    const { state } = this
    const line = this.ticks.add(arrivalSeconds)
    const beat = state === 'stopped' ? undefined : this.songTick++ / TICKS_PER_BEAT
    if (state !== 'starting' && this.tickCount++ % TICKS_PER_CORRECTION !== 0) return
    const bpm = line && 60 / (line.periodSeconds * TICKS_PER_BEAT)
    this.transport.lead({ seconds: line?.seconds ?? arrivalSeconds, beat, bpm }, state === 'starting')
    if (state === 'starting') this.state = 'running'
  }
}
