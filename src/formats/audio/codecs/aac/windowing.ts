import type { BitReader } from '../../bit-reader.js'
import { ensure } from '../../packets.js'
import { type BandLayout, type Bands, SHORT_LINES } from './bands.js'

export const [ONLY_LONG, LONG_START, EIGHT_SHORT, LONG_STOP] = [0, 1, 2, 3]

/** The lines of one band, in each of a group of windows that share their scale factors. */
export interface Cell {
  /** Of the band in the first window. In each later one it lies `SHORT_LINES` further on. */
  start: number
  width: number
  windowCount: number
}

/** How one frame of a channel is cut up in time and frequency: the standard's ics_info. */
export interface Windowing {
  sequence: number
  /** 0 for the sine window, 1 for the Kaiser-Bessel derived one. */
  shape: number
  bands: Bands
  bandCount: number
  /** In the order of the bitstream: group by group, and upward in each. */
  cells: Cell[]
}

export function readWindowing(bits: BitReader, layout: BandLayout): Windowing {
  bits.skip(1)
  const sequence = bits.read(2)
  const shape = bits.read(1)
  const short = sequence === EIGHT_SHORT
  const bands = short ? layout.short : layout.long
  const bandCount = bits.read(short ? 4 : 6)
  // A long window has a flag for prediction, which the low complexity profile never sets.
  ensure(bandCount < bands.edges.length && (short || !bits.readFlag()))
  const groupLengths = [1]
  for (let window = 1; short && window < 8; window++) {
    if (bits.readFlag()) groupLengths[groupLengths.length - 1]++
    else groupLengths.push(1)
  }
  const cells: Cell[] = []
  let offset = 0
  for (const windowCount of groupLengths) {
    for (let band = 0; band < bandCount; band++) {
      cells.push({ start: offset + bands.edges[band], width: bands.edges[band + 1] - bands.edges[band], windowCount })
    }
    offset += windowCount * SHORT_LINES
  }
  return { sequence, shape, bands, bandCount, cells }
}

/** Calls back with the cell's run of lines in each of its windows. */
export function forEachRun({ start, width, windowCount }: Cell, visit: (from: number, to: number) => void): void {
  for (let window = 0; window < windowCount; window++) {
    visit(start + window * SHORT_LINES, start + window * SHORT_LINES + width)
  }
}
