import { smoothing } from '../dsp/math.js'
import { SILENCE_DB, keyToHz, powerToDb } from '../dsp/units.js'
import { BLOCK, BLOCK_SAMPLES, samplesAt } from './audio/records.js'
import { DropoutCounter } from './dropout-counter.js'
import type { LiveStream } from './host.js'
import type { Reading } from './messages.js'

/** Long enough to hold a whole period of the lowest voice. */
const READING_SECONDS = 0.015
const LOAD_SECONDS = 0.5
/** Converters stop a step or two short of 1. */
export const FULL_SCALE = 0.999

/** Works out the meters, the load and the dropouts from the audio thread's log. It outlives any one device. */
export class Monitor {
  /** The latest reading. The same object is rewritten each time. */
  readonly reading: Reading = {
    timeSeconds: 0,
    pitchHz: 0,
    soundingHz: 0,
    f1Hz: 0,
    f2Hz: 0,
    inputDb: SILENCE_DB,
    gateDb: SILENCE_DB,
    outputDb: SILENCE_DB,
    inputClipped: false,
    outputClipped: false,
  }
  /** The leading template's place in the instrument, or -1. */
  template = -1
  /** The octave at which the voice is played, which Auto may have fitted to it. */
  octave = 0
  /** The share of each block's time that the engine takes. */
  load = 0
  blockCount = 0
  /** Blocks that took longer than they last. */
  lateBlockCount = 0
  longestBlockMs = 0
  /** How long the input has been exactly 0, as no working microphone is. */
  deadInputSeconds = 0
  /** Told each block's times, by the audio thread's clock. */
  onBlock: ((startMs: number, busyMs: number) => void) | undefined
  private blockSeconds = 0
  private counter: DropoutCounter | undefined
  private earlierDropouts = 0
  private gathered = { blocks: 0, outputPower: 0, inputPeak: 0, outputPeak: 0 }

  constructor(private readonly onReading: (reading: Reading, seconds: number) => void) {}

  get dropouts(): number {
    return this.earlierDropouts + (this.counter?.count ?? 0)
  }

  /** Call it each time that the audio starts. */
  begin(stream: LiveStream): void {
    this.earlierDropouts = this.dropouts
    this.counter = new DropoutCounter(stream)
    this.blockSeconds = BLOCK_SAMPLES / stream.sampleRateHz
    this.deadInputSeconds = 0
  }

  /** @param count The host's own, since the audio started. */
  addLosses(count: number): void {
    this.counter?.addLosses(count)
  }

  add(block: Float64Array): void {
    this.counter?.add(block)
    this.onBlock?.(block[BLOCK.startMs], block[BLOCK.busyMs])
    this.addTime(block[BLOCK.busyMs])
    this.addLevels(block)
    if (++this.gathered.blocks * this.blockSeconds >= READING_SECONDS) this.read(block)
  }

  private addTime(busyMs: number): void {
    const load = busyMs / (1000 * this.blockSeconds)
    this.load += (Math.min(1, load) - this.load) * smoothing(this.blockSeconds, LOAD_SECONDS)
    this.blockCount++
    if (load > 1) this.lateBlockCount++
    this.longestBlockMs = Math.max(this.longestBlockMs, busyMs)
  }

  private addLevels(block: Float64Array): void {
    const { gathered } = this
    const [voice, left, right] = [BLOCK.voice, BLOCK.left, BLOCK.right].map((place) => samplesAt(block, place))
    let inputPeak = 0
    for (let n = 0; n < BLOCK_SAMPLES; n++) {
      const input = Math.abs(voice[n])
      const output = Math.max(Math.abs(left[n]), Math.abs(right[n]))
      if (input > inputPeak) inputPeak = input
      if (output > gathered.outputPeak) gathered.outputPeak = output
      gathered.outputPower += output * output
    }
    gathered.inputPeak = Math.max(gathered.inputPeak, inputPeak)
    this.deadInputSeconds = inputPeak === 0 ? this.deadInputSeconds + this.blockSeconds : 0
  }

  private read(block: Float64Array): void {
    const { reading } = this
    const { blocks, outputPower, inputPeak, outputPeak } = this.gathered
    this.gathered = { blocks: 0, outputPower: 0, inputPeak: 0, outputPeak: 0 }
    this.template = block[BLOCK.template]
    this.octave = block[BLOCK.octave]
    reading.timeSeconds += blocks * this.blockSeconds
    reading.pitchHz = block[BLOCK.pitchHz]
    reading.soundingHz = block[BLOCK.soundingKey] === 0 ? 0 : keyToHz(block[BLOCK.soundingKey])
    reading.f1Hz = block[BLOCK.f1Hz]
    reading.f2Hz = block[BLOCK.f2Hz]
    reading.inputDb = block[BLOCK.energyDb]
    reading.gateDb = block[BLOCK.gateDb]
    reading.outputDb = powerToDb(outputPower / (blocks * BLOCK_SAMPLES))
    reading.inputClipped = inputPeak >= FULL_SCALE
    reading.outputClipped = outputPeak >= FULL_SCALE
    this.onReading(reading, blocks * this.blockSeconds)
  }
}
