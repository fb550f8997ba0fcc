// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'

/** 2 ** 32 over the golden ratio, as a signed integer. It spreads small seeds over all the bits. */
const GOLDEN_MULTIPLIER = -0x61c8864f

/** Seeded randomness (xorshift), so that a render is the same every time. */
export class Random {
  private bits: Int

  constructor(seed: Int = 1) {
    // Zero would stay zero.
    this.bits = Math.imul(seed, GOLDEN_MULTIPLIER) || 1
  }

  /** Uniform from 0 up to 1. */
  next(): number {
    const turns = this.shuffle() / 2 ** 32
    return turns < 0 ? turns + 1 : turns
  }

  /** A whole number of so many bits, from 1 to 31. */
  nextBits(count: Int): Int {
    return this.shuffle() >>> (32 - count)
  }

  /** Uniform from -1 up to 1. */
  nextSigned(): number {
    return 2 * this.next() - 1
  }

  private shuffle(): Int {
    this.bits ^= this.bits << 13
    this.bits ^= this.bits >>> 17
    this.bits ^= this.bits << 5
    return this.bits
  }
}
