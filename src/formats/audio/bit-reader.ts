/** Reads bits, the most significant first. Going past the end throws a RangeError. */
export class BitReader {
  position = 0

  constructor(private readonly bytes: Uint8Array) {}

  /** Looks at 1 to 25 bits, without moving on. Those past the end are 0. */
  peek(count: number): number {
    const { bytes } = this
    const at = this.position >> 3
    let word = 0
    if (at + 3 < bytes.length) word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]
    else for (let index = at; index < bytes.length; index++) word |= bytes[index] << (24 - 8 * (index - at))
    return (word << (this.position & 7)) >>> (32 - count)
  }

  skip(count: number): void {
    this.position += count
    if (this.position > 8 * this.bytes.length) throw new RangeError('The data ends too soon')
  }

  /** Reads 0 to 49 bits. */
  read(count: number): number {
    if (count > 25) return this.read(count - 24) * 2 ** 24 + this.read(24)
    const value = count === 0 ? 0 : this.peek(count)
    this.skip(count)
    return value
  }

  readFields(...counts: number[]): number[] {
    return counts.map((count) => this.read(count))
  }

  /** Reads a number in two's complement. */
  readSigned(count: number): number {
    const value = this.read(count)
    if (count <= 32) return (value << (32 - count)) >> (32 - count)
    return value >= 2 ** (count - 1) ? value - 2 ** count : value
  }

  readFlag(): boolean {
    return this.read(1) === 1
  }

  /** Counts the zeros before the next one, and passes that one too. */
  readZeros(): number {
    for (let count = 0; ; count += 24) {
      const zeros = Math.clz32(this.peek(24)) - 8
      this.skip(Math.min(24, zeros + 1))
      if (zeros < 24) return count + zeros
    }
  }

  alignToByte(): void {
    this.skip(-this.position & 7)
  }
}
