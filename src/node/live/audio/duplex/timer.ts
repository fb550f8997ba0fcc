import { BLOCK_SAMPLES } from '../../../../stage/audio/records.js'
import type { Duplex, DuplexInput, DuplexOutput } from './duplex.js'

/** A longer stall, as when the computer sleeps, is not made up for. */
const LONGEST_ARREARS_SECONDS = 0.25

/** No device at all: an output that takes its blocks by the computer's clock, however coarsely a sleep is timed. */
export class TimerDuplex implements Duplex, DuplexOutput {
  readonly channelCount = 0
  readonly periodSamples = BLOCK_SAMPLES
  readonly bufferSamples = BLOCK_SAMPLES
  readonly doubtSamples = 0
  underrunCount = 0
  private readonly sleepCell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  /** The time up to which sound has been written. */
  private writtenMs = 0

  constructor(private readonly sampleRateHz: number) {}

  openInput(): DuplexInput {
    throw new Error('A timer has no input.')
  }

  openOutput(): DuplexOutput {
    return this
  }

  start(): void {
    this.writtenMs = performance.now()
  }

  wait(): void {
    Atomics.wait(this.sleepCell, 0, 0, (1000 * (BLOCK_SAMPLES - this.room())) / this.sampleRateHz)
  }

  room(): number {
    const arrearsSeconds = (performance.now() - this.writtenMs) / 1000
    if (arrearsSeconds <= LONGEST_ARREARS_SECONDS) return Math.floor(arrearsSeconds * this.sampleRateHz)
    this.underrunCount++
    this.start()
    return 0
  }

  write(): void {
    this.writtenMs += (1000 * BLOCK_SAMPLES) / this.sampleRateHz
  }

  delaySeconds(): number {
    return 0
  }

  close(): void {}
}
