// From the bits of one channel to its spectrum: the standard's individual_channel_stream.
import { Random } from '../../../../dsp/random.js'
import type { BitReader } from '../../bit-reader.js'
import { ensure } from '../../packets.js'
import { type BandLayout, LONG_LINES } from './bands.js'
import { HUFFMAN_BOOKS } from './huffman.js'
import { type ShapingFilter, readShapingFilters } from './noise-shaping.js'
import { EIGHT_SHORT, type Windowing, forEachRun, readWindowing } from './windowing.js'

/** What a band holds, where it is not one of the Huffman books from 1 to 11. */
export const [NOTHING, RESERVED, NOISE, OPPOSED_INTENSITY, INTENSITY] = [0, 12, 13, 14, 15]
const ESCAPE_BOOK = 11
/** By book: how many values a line can take. Books 1, 2, 5 and 6 are signed; the first four code lines in fours. */
const VALUE_COUNTS = [0, 3, 3, 3, 3, 9, 9, 8, 8, 13, 13, 17]
const LARGEST_VALUE = 8191
/** With room for the pulses that may be added to the largest value. */
const EXPANDED = Float32Array.from({ length: LARGEST_VALUE + 64 }, (_, value) => value ** (4 / 3))

/** Gains go in steps of 1.5 dB. V8 takes several times as long over `**` as over `exp`. */
const gainOf = (steps: number): number => Math.exp((steps * Math.LN2) / 4)
const readStep = (bits: BitReader): number => HUFFMAN_BOOKS[0].read(bits) - 60

function readEscape(bits: BitReader): number {
  let length = 4
  while (bits.readFlag()) length++
  ensure(2 ** length < LARGEST_VALUE)
  return 2 ** length + bits.read(length)
}

function readLines(bits: BitReader, book: number, lines: Int16Array, from: number, to: number): void {
  const valueCount = VALUE_COUNTS[book]
  const signed = book <= 2 || book === 5 || book === 6
  const lowest = signed ? -(valueCount >> 1) : 0
  for (let start = from, end; start < to; start = end) {
    end = start + (book <= 4 ? 4 : 2)
    let symbol = HUFFMAN_BOOKS[book].read(bits)
    for (let line = end - 1; line >= start; line--) {
      lines[line] = lowest + (symbol % valueCount)
      symbol = (symbol / valueCount) | 0
    }
    if (signed) continue
    for (let line = start; line < end; line++) if (lines[line] !== 0 && bits.readFlag()) lines[line] *= -1
    if (book !== ESCAPE_BOOK) continue
    for (let line = start; line < end; line++) {
      if (Math.abs(lines[line]) === 16) lines[line] = Math.sign(lines[line]) * readEscape(bits)
    }
  }
}

/** Up to four lines whose size was coded apart, as [line, size]. */
function readPulses(bits: BitReader, { sequence, bands }: Windowing): number[][] {
  const length = bits.read(2) + 1
  let line = bands.edges[bits.read(6)]
  const pulses = Array.from({ length }, () => [(line += bits.read(5)), bits.read(4)])
  ensure(sequence !== EIGHT_SHORT && line < LONG_LINES)
  return pulses
}

export class AacChannel {
  readonly spectrum = new Float32Array(LONG_LINES)
  /** For each cell: its book, and its gain. */
  books: number[] = []
  gains: number[] = []
  shaping: ShapingFilter[] = []
  private readonly lines = new Int16Array(LONG_LINES)
  private readonly noise: Random

  constructor(private readonly layout: BandLayout, seed: number) {
    this.noise = new Random(seed)
  }

  /** @param shared The windowing, if a pair of channels has it in common. */
  read(bits: BitReader, shared?: Windowing): Windowing {
    const globalGain = bits.read(8)
    const windowing = shared ?? readWindowing(bits, this.layout)
    this.readBooks(bits, windowing)
    this.readGains(bits, globalGain)
    const pulses = bits.readFlag() ? readPulses(bits, windowing) : []
    this.shaping = bits.readFlag() ? readShapingFilters(bits, windowing) : []
    // Gain control belongs to another profile.
    ensure(!bits.readFlag())

    const { lines, books } = this
    lines.fill(0)
    windowing.cells.forEach((cell, index) => {
      if (books[index] !== NOTHING && books[index] < RESERVED) {
        forEachRun(cell, (from, to) => readLines(bits, books[index], lines, from, to))
      }
    })
    for (const [line, size] of pulses) lines[line] += lines[line] > 0 ? size : -size
    this.spectrum.fill(0)
    windowing.cells.forEach((cell, index) => forEachRun(cell, (from, to) => this.expand(index, from, to)))
    return windowing
  }

  /** Runs of bands that use one book. */
  private readBooks(bits: BitReader, { sequence, cells, bandCount }: Windowing): void {
    const lengthBits = sequence === EIGHT_SHORT ? 3 : 5
    const goesOn = 2 ** lengthBits - 1
    this.books = []
    while (this.books.length < cells.length) {
      const book = bits.read(4)
      let length = 0
      for (let part = goesOn; part === goesOn; length += part) part = bits.read(lengthBits)
      ensure(book !== RESERVED && (this.books.length % bandCount) + length <= bandCount)
      while (length-- > 0) this.books.push(book)
    }
  }

  /** Each kind of band steps on from the last of its kind. */
  private readGains(bits: BitReader, globalGain: number): void {
    let scale = globalGain - 100, noise = globalGain - 90, position = 0, firstNoise = true
    this.gains = this.books.map((book) => {
      if (book === NOTHING) return 0
      if (book > NOISE) return gainOf(-(position += readStep(bits)))
      if (book < NOISE) return gainOf((scale += readStep(bits)))
      noise += firstNoise ? bits.read(9) - 256 : readStep(bits)
      firstNoise = false
      return gainOf(noise)
    })
  }

  private expand(cell: number, from: number, to: number): void {
    const { spectrum, lines } = this
    const gain = this.gains[cell]
    if (this.books[cell] === NOISE) {
      let energy = 0
      for (let line = from; line < to; line++) energy += (spectrum[line] = this.noise.nextSigned()) ** 2
      const scale = gain / Math.sqrt(energy)
      for (let line = from; line < to; line++) spectrum[line] *= scale
    } else if (gain !== 0) {
      for (let line = from; line < to; line++) {
        spectrum[line] = lines[line] < 0 ? -gain * EXPANDED[-lines[line]] : gain * EXPANDED[lines[line]]
      }
    }
  }
}
