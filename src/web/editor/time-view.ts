import { clamp, mix } from '../../dsp/math.js'
import type { Span } from './markers.js'

/** A few periods of a low note. */
const NARROWEST_SECONDS = 0.03

/** The part of the recording that is in view. */
export class TimeView implements Span {
  fromSeconds = 0
  toSeconds = 1
  whole: Span = { fromSeconds: 0, toSeconds: 1 }

  constructor(private readonly onMove: () => void) {}

  get seconds(): number {
    return this.toSeconds - this.fromSeconds
  }

  /** 0 at the left edge and 1 at the right. */
  shareOf(seconds: number): number {
    return (seconds - this.fromSeconds) / this.seconds
  }

  secondsAt(share: number): number {
    return mix(this.fromSeconds, this.toSeconds, share)
  }

  /** Shows as much of this as there is. */
  show(fromSeconds: number, seconds: number): void {
    const { whole } = this
    const shown = clamp(seconds, NARROWEST_SECONDS, whole.toSeconds - whole.fromSeconds)
    this.fromSeconds = clamp(fromSeconds, whole.fromSeconds, whole.toSeconds - shown)
    this.toSeconds = this.fromSeconds + shown
    this.onMove()
  }

  /** Afterwards, `anchorSeconds` lies at `share` of the width. */
  zoom(factor: number, anchorSeconds: number, share: number): void {
    const seconds = Math.max(NARROWEST_SECONDS, this.seconds / factor)
    this.show(anchorSeconds - share * seconds, seconds)
  }

  reveal(seconds: number): void {
    if (seconds < this.fromSeconds || seconds > this.toSeconds) this.show(seconds - this.seconds / 2, this.seconds)
  }
}
