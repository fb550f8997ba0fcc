// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { isAllowed, nearestAllowedKey } from './scale.js'

/** Rounds a wavering pitch to a key of a set, and stays there until the singer has clearly left it. */
export class KeyLatch {
  private key: Int = 0
  private isLatched = false

  /** @param marginSemitones How far past the halfway point counts as leaving. */
  constructor(private readonly marginSemitones: number) {}

  reset(): void {
    this.isLatched = false
  }

  process(pitch: number, allowedNotes: Int): Int {
    const nearest = nearestAllowedKey(pitch, allowedNotes)
    const gain = Math.abs(pitch - this.key) - Math.abs(pitch - nearest)
    if (!this.isLatched || !isAllowed(this.key, allowedNotes) || gain > 2 * this.marginSemitones) this.key = nearest
    this.isLatched = true
    return this.key
  }
}
