import type { BackingOrder, ClockOrder } from './orders.js'

/** Short enough to feel like a stop, and too long to click. */
const FADE_SECONDS = 0.01

/** One pass through the backing. */
class Pass {
  readonly pieces: BackingOrder[] = []
  /** The sample of the stream at which the backing begins. */
  startSample = NaN
  gain = 0
  wantedGain = 0

  /** @param gainStep The most that the gain moves in a sample. */
  process(sample: number, gainStep: number, left: Float32Array, right: Float32Array): boolean {
    const { pieces, wantedGain } = this
    let { gain } = this
    if (gain === 0 && wantedGain === 0) return false
    for (let n = 0; n < left.length; n++) {
      const place = sample - this.startSample + n
      while (pieces.length > 0 && place >= pieces[0].firstSample + pieces[0].left.length) pieces.shift()
      gain = gain < wantedGain ? Math.min(wantedGain, gain + gainStep) : Math.max(wantedGain, gain - gainStep)
      if (pieces.length === 0 || place < pieces[0].firstSample) continue
      const piece = pieces[0]
      left[n] += gain * piece.left[place - piece.firstSample]
      right[n] += gain * piece.right[place - piece.firstSample]
    }
    this.gain = gain
    return true
  }
}

/** Plays the backing from pieces that the stage sends ahead. A piece that comes late is a gap, and never a slip. */
export class BackingPlayer {
  private pass = new Pass()
  /** The pass before a restart, which fades out. */
  private leaving = new Pass()

  constructor(private readonly sampleRateHz: number) {}

  add(piece: BackingOrder): void {
    if (piece.firstSample === 0) {
      this.leaving = this.pass
      this.leaving.wantedGain = 0
      this.pass = new Pass()
    }
    this.pass.pieces.push(piece)
  }

  /** @param sample The stream's next. */
  set({ pulse, backingSeconds, backingGain }: ClockOrder, sample: number): void {
    const { pass } = this
    pass.wantedGain = pulse === null || Number.isNaN(backingSeconds) ? 0 : backingGain
    if (pass.wantedGain === 0) return
    pass.startSample = Math.round(backingSeconds * this.sampleRateHz)
    // The backing's own start keeps its attack. Taken up in the middle, as after a lost device, it fades in.
    if (pass.startSample >= sample) pass.gain = backingGain
  }

  /** Adds the block that begins at this sample of the stream. False if there was nothing to add. */
  process(sample: number, left: Float32Array, right: Float32Array): boolean {
    const gainStep = 1 / (FADE_SECONDS * this.sampleRateHz)
    const isLeaving = this.leaving.process(sample, gainStep, left, right)
    return this.pass.process(sample, gainStep, left, right) || isLeaving
  }
}
