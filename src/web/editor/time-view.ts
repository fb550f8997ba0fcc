import { signal } from '@preact/signals'
import type { Span } from '../../builder/analysis/markers.js'
import { clamp, mix } from '../../dsp/math.js'

/** A few periods of a low note. */
const NARROWEST_SECONDS = 0.03

/** The part of the recording that is in view. */
export class TimeView implements Span {
  /** How far it can go. */
  whole: Span = { fromSeconds: 0, toSeconds: 1 }
  private readonly shown = signal(this.whole)

  get fromSeconds(): number {
    return this.shown.value.fromSeconds
  }

  get toSeconds(): number {
    return this.shown.value.toSeconds
  }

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
    const leftSeconds = clamp(fromSeconds, whole.fromSeconds, whole.toSeconds - shown)
    this.shown.value = { fromSeconds: leftSeconds, toSeconds: leftSeconds + shown }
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
