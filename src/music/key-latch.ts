import { isAllowed, nearestAllowedKey } from './scale.js'

/** Rounds a wavering pitch to a key of a set, and stays there until the singer has clearly left it. */
export class KeyLatch {
  /** The input, as a fractional key. It is a field because an argument would be boxed on the audio thread. */
  pitch = 0
  private key = 0
  private isLatched = false

  /** @param marginSemitones How far past the halfway point counts as leaving. */
  constructor(private readonly marginSemitones: number) {}

  reset(): void {
    this.isLatched = false
  }

  process(allowedNotes: number): number {
    const nearest = nearestAllowedKey(this.pitch, allowedNotes) | 0
    const gain = Math.abs(this.pitch - this.key) - Math.abs(this.pitch - nearest)
    if (!this.isLatched || !isAllowed(this.key, allowedNotes) || gain > 2 * this.marginSemitones) this.key = nearest
    this.isLatched = true
    return this.key
  }
}
