import { BLOCK, BLOCK_SAMPLES, samplesAt } from './audio/records.js'
import type { LiveStream } from './host.js'

/** Longer than any buffer, so that each window holds a block that was asked for promptly. */
const WINDOW_SECONDS = 0.5
/** Devices fill their buffers and settle at first. */
const SETTLING_WINDOWS = 2
/** A lost cycle is a block at least. PulseAudio's own timing wanders by a share of its buffer, with nothing lost. */
const SLIP = { blocks: 0.75, buffers: 0.25 }
/** In a window: 400 parts in a million, more than any two clocks differ by. */
const DRIFT_MS = 0.2
/**
 * The library gives whole blocks of zeros for input that is late. A longer silence than the most is a muted microphone.
 */
const HOLE_SAMPLES = { least: BLOCK_SAMPLES, most: 16 * BLOCK_SAMPLES }
/** About -60 dB. A sound that fades or is gated away ends below it. */
const CUT_LEVEL = 0.001

/**
 * Counts the half seconds in which audio was lost. Web Audio reports none, so they are also inferred: from the
 * output's falling behind the clock for good, and from holes cut into the microphone's signal.
 */
export class DropoutCounter {
  count = 0
  private readonly blockMs: number
  private readonly slipMs: number
  private readonly windowBlocks: number
  private blocks = 0
  private leastLagMs = Infinity
  /** The most that a window's least lag has been, less what drift could have taken off since. */
  private settledLagMs = -Infinity
  private hasHole = false
  private lossCount = 0
  private zeros = 0
  private lastLevel = 0
  private readonly hasMicrophone: boolean

  constructor({ sampleRateHz, bufferSamples, inputName }: LiveStream) {
    this.hasMicrophone = inputName !== null
    this.blockMs = (1000 * BLOCK_SAMPLES) / sampleRateHz
    this.slipMs = this.blockMs * Math.max(SLIP.blocks, (SLIP.buffers * (bufferSamples ?? 0)) / BLOCK_SAMPLES)
    this.windowBlocks = Math.round((1000 * WINDOW_SECONDS) / this.blockMs)
  }

  /** @param count The host's own, since the audio started. */
  addLosses(count: number): void {
    if (count > this.lossCount) this.hasHole = true
    this.lossCount = count
  }

  add(block: Float64Array): void {
    this.leastLagMs = Math.min(this.leastLagMs, block[BLOCK.startMs] - block[BLOCK.index] * this.blockMs)
    if (this.hasMicrophone) this.findHoles(block)
    if (++this.blocks % this.windowBlocks !== 0) return

    const hasSlipped = this.leastLagMs - this.settledLagMs > this.slipMs
    if ((hasSlipped || this.hasHole) && this.blocks > SETTLING_WINDOWS * this.windowBlocks) this.count++
    this.settledLagMs = Math.max(this.leastLagMs, this.settledLagMs - DRIFT_MS)
    this.leastLagMs = Infinity
    this.hasHole = false
  }

  private findHoles(block: Float64Array): void {
    for (const sample of samplesAt(block, BLOCK.voice)) {
      if (sample === 0) {
        this.zeros++
        continue
      }
      if (this.lastLevel > CUT_LEVEL && this.zeros >= HOLE_SAMPLES.least && this.zeros <= HOLE_SAMPLES.most)
        this.hasHole = true
      this.lastLevel = Math.abs(sample)
      this.zeros = 0
    }
  }
}
