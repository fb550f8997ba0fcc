import { Limiter } from '../../dsp/limiter.js'
import { Ramp } from '../../dsp/ramp.js'
import type { EngineSetup } from '../../engine/setup.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { MidiSink } from '../../midi/sink.js'
import { BackingPlayer } from './backing-player.js'
import { ClockSender } from './clock-sender.js'
import { LayerPlayer } from './layer-player.js'
import { Metronome } from './metronome.js'
import { type ClockOrder, MOST_LAYERS } from './orders.js'
import { BLOCK_SAMPLES } from './records.js'

/** Short enough to feel like a stop, and too long to click. */
const MUTE_SECONDS = 0.02

/** One side of the stereo output. */
class Side {
  /** The layers alone, which a take keeps. */
  readonly loops = new Float32Array(BLOCK_SAMPLES)
  /** The layers and the backing. */
  readonly band = new Float32Array(BLOCK_SAMPLES)
  readonly level: Ramp
  private readonly limiter: Limiter

  constructor(sampleRateHz: number) {
    this.level = new Ramp(MUTE_SECONDS * sampleRateHz)
    this.limiter = new Limiter(sampleRateHz)
  }

  clear(): void {
    this.loops.fill(0)
    this.band.fill(0)
  }

  /** With no sound to fade, the level is reached at once, or a band that began under mute would be heard to fade. */
  addTo(output: Float32Array, isSounding: boolean): void {
    if (!isSounding) return this.level.jump()
    this.level.add(this.band, output)
    this.limiter.process(output)
  }
}

/** All that plays to the clock, under the live instrument: the looper's layers, the backing and the click. */
export class StageBand {
  readonly layers: LayerPlayer[]
  readonly backing: BackingPlayer
  readonly left: Side
  readonly right: Side
  private readonly metronome: Metronome
  private isSounding = false
  private readonly clockSender: ClockSender
  private clock: ClockOrder | undefined

  constructor(
    private readonly sampleRateHz: number,
    instruments: readonly Instrument[],
    setup: EngineSetup,
    midi: MidiSink,
  ) {
    const makeLayer = (): LayerPlayer => new LayerPlayer(sampleRateHz, instruments, instruments[0], setup)
    this.layers = Array.from({ length: MOST_LAYERS }, makeLayer)
    this.backing = new BackingPlayer(sampleRateHz)
    this.metronome = new Metronome(sampleRateHz)
    this.clockSender = new ClockSender(midi)
    this.left = new Side(sampleRateHz)
    this.right = new Side(sampleRateHz)
    this.mute(setup.mix.mute)
    for (const side of [this.left, this.right]) side.level.jump()
  }

  /** The band plays on unheard, and the click stays, so that the singer can come back in on time. */
  mute(isMuted: boolean): void {
    this.left.level.target = this.right.level.target = isMuted ? 0 : 1
  }

  setClock(clock: ClockOrder, sample: number): void {
    const isAfresh = clock.run !== this.clock?.run
    for (const layer of this.layers) layer.setPulse(clock.pulse, isAfresh)
    this.backing.set(clock, sample)
    this.clockSender.set(clock, isAfresh, sample / this.sampleRateHz)
    if (isAfresh) this.metronome.reset()
    this.clock = clock
  }

  loadSome(): boolean {
    const { layers } = this
    for (let slot = 0; slot < layers.length; slot++) if (layers[slot].loader.loadSome()) return true
    return false
  }

  /** Adds the block that begins at this sample of the stream to `outputs[0]`, and fills `outputs[1]` with the click. */
  process(sample: number, outputs: Float32Array[][]): void {
    const { layers, left, right, clock } = this
    const seconds = sample / this.sampleRateHz
    const click = outputs[1][0].fill(0)
    if (clock) {
      this.metronome.process(clock, seconds, click)
      this.clockSender.process(clock, seconds + BLOCK_SAMPLES / this.sampleRateHz)
    }
    if (this.isSounding) {
      left.clear()
      right.clear()
    }
    let hasLoops = false
    for (let slot = 0; slot < layers.length; slot++) {
      if (layers[slot].process(seconds, left.loops, right.loops)) hasLoops = true
    }
    if (hasLoops) {
      left.band.set(left.loops)
      right.band.set(right.loops)
    }
    this.isSounding = this.backing.process(sample, left.band, right.band) || hasLoops
    left.addTo(outputs[0][0], this.isSounding)
    right.addTo(outputs[0][1], this.isSounding)
  }
}
