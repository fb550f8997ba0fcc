/** Seeded randomness (xorshift), so that a render is the same every time. */
export class Random {
  /** In a typed array, since V8 would box a 32-bit field on some platforms. */
  private readonly state = new Int32Array(1)

  constructor(private readonly seed: number = 1) {
    this.reset()
  }

  reset(): void {
    // The golden-ratio multiplier spreads small seeds over all the bits. Zero would stay zero.
    this.state[0] = Math.imul(this.seed, 0x9e3779b1) || 1
  }

  /** Uniform from 0 up to 1. */
  next(): number {
    return this.nextBits(32) / 2 ** 32
  }

  /** A whole number of so many bits, from 1 to 32. */
  nextBits(count: number): number {
    let bits = this.state[0]
    bits ^= bits << 13
    bits ^= bits >>> 17
    bits ^= bits << 5
    this.state[0] = bits
    return bits >>> (32 - count)
  }

  /** Uniform from -1 up to 1. */
  nextSigned(): number {
    return 2 * this.next() - 1
  }
}
