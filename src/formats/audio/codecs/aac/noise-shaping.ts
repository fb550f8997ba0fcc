// Temporal noise shaping: an all-pole filter run along the spectrum, which restores the frame's envelope in time.
import type { BitReader } from '../../bit-reader.js'
import { SHORT_LINES } from './bands.js'
import { EIGHT_SHORT, type Windowing } from './windowing.js'

export interface ShapingFilter {
  from: number
  to: number
  downward: boolean
  coefficients: number[]
}

/** Reads quantised reflection coefficients, and steps them up to those of a direct filter. */
function readCoefficients(bits: BitReader, order: number, resolutionBits: number): number[] {
  const codedBits = resolutionBits - bits.read(1)
  let direct: number[] = []
  for (let index = 0; index < order; index++) {
    const code = bits.readSigned(codedBits)
    const reflection = Math.sin((Math.PI * code) / (2 ** resolutionBits + (code < 0 ? 1 : -1)))
    direct = [...direct.map((value, lag, lower) => value + reflection * lower[index - 1 - lag]), reflection]
  }
  return direct
}

export function readShapingFilters(bits: BitReader, { sequence, bands, bandCount }: Windowing): ShapingFilter[] {
  const [windowCount, countBits, lengthBits, orderBits] = sequence === EIGHT_SHORT ? [8, 1, 4, 3] : [1, 2, 6, 5]
  const filters: ShapingFilter[] = []
  for (let window = 0; window < windowCount; window++) {
    const lineOf = (band: number): number =>
      window * SHORT_LINES + bands.edges[Math.min(band, bandCount, bands.shapedCount)]
    const filterCount = bits.read(countBits)
    const resolutionBits = filterCount > 0 ? 3 + bits.read(1) : 0
    for (let index = 0, bottom = bands.edges.length - 1; index < filterCount; index++) {
      const top = bottom
      bottom = Math.max(0, top - bits.read(lengthBits))
      const order = bits.read(orderBits)
      if (order === 0) continue
      const downward = bits.readFlag()
      filters.push({
        from: lineOf(bottom), to: lineOf(top), downward, coefficients: readCoefficients(bits, order, resolutionBits),
      })
    }
  }
  return filters
}

export function applyShaping(spectrum: Float32Array, { from, to, downward, coefficients }: ShapingFilter): void {
  const step = downward ? -1 : 1
  for (let done = 0, line = downward ? to - 1 : from; done < to - from; done++, line += step) {
    let value = spectrum[line]
    for (let lag = 1; lag <= Math.min(done, coefficients.length); lag++) {
      value -= coefficients[lag - 1] * spectrum[line - lag * step]
    }
    spectrum[line] = value
  }
}
