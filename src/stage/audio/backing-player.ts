import type { BackingOrder, ClockOrder } from './orders.js'

/** Short enough to feel like a stop, and too long to click. */
const FADE_SECONDS = 0.01

/** Plays the backing from pieces that the stage sends ahead. A piece that comes late is a gap, and never a slip. */
export class BackingPlayer {
  private readonly pieces: BackingOrder[] = []
  /** The sample of the stream at which the backing begins. */
  private startSample = NaN
  private isRunning = false
  private gain = 0
  private wantedGain = 0

  constructor(private readonly sampleRateHz: number) {}

  add(piece: BackingOrder): void {
    if (piece.firstSample === 0) this.pieces.length = 0
    this.pieces.push(piece)
  }

  set({ pulse, backingSeconds, backingGain }: ClockOrder): void {
    const wasRunning = this.isRunning
    this.isRunning = pulse !== null && !Number.isNaN(backingSeconds)
    this.wantedGain = this.isRunning ? backingGain : 0
    if (!this.isRunning) return
    this.startSample = Math.round(backingSeconds * this.sampleRateHz)
    if (!wasRunning) this.gain = backingGain
  }

  /** Adds the block that begins at this sample of the stream. False if there was nothing to add. */
  process(sample: number, left: Float32Array, right: Float32Array): boolean {
    if (this.gain === 0 && !this.isRunning) return false
    const { pieces, wantedGain } = this
    const step = 1 / (FADE_SECONDS * this.sampleRateHz)
    let { gain } = this
    for (let n = 0; n < left.length; n++) {
      const place = sample - this.startSample + n
      while (pieces.length > 0 && place >= pieces[0].firstSample + pieces[0].left.length) pieces.shift()
      gain = gain < wantedGain ? Math.min(wantedGain, gain + step) : Math.max(wantedGain, gain - step)
      if (pieces.length === 0 || place < pieces[0].firstSample) continue
      const piece = pieces[0]
      left[n] += gain * piece.left[place - piece.firstSample]
      right[n] += gain * piece.right[place - piece.firstSample]
    }
    this.gain = gain
    return true
  }
}
