// The scale factor bands of AAC at each sample rate (ISO/IEC 14496-3, 4.5.4).

export const LONG_LINES = 1024
export const SHORT_LINES = 128

export interface Bands {
  /** The first line of each band, and then the end of the last. */
  edges: number[]
  /** Temporal noise shaping reaches no further. */
  shapedCount: number
}

/**
 * From the lowest rate that uses them: the widths of the long and the short window's bands, and their shaped counts.
 */
const LAYOUTS: [number, string, string, number, number][] = [
  [75132, '14x4 5x8 5x12 2x16 24 28 36 44 11x64', '6x4 3x8 16 28 36', 31, 9],
  [55426, '14x4 4x8 3x12 3x16 20 2x24 28 36 18x40', '6x4 3x8 16 28 36', 34, 10],
  [46009, '10x4 7x8 4x12 2x16 2x20 2x24 2x28 19x32 96', '5x4 3x8 3x12 3x16', 40, 14],
  [37566, '10x4 7x8 4x12 2x16 2x20 2x24 2x28 19x32 96', '5x4 3x8 3x12 3x16', 42, 14],
  [27713, '10x4 7x8 4x12 2x16 2x20 2x24 2x28 22x32', '5x4 3x8 3x12 3x16', 51, 14],
  [18783, '11x4 10x8 4x12 3x16 2x20 2x24 2x28 32 2x36 40 44 48 2x52 5x64', '7x4 3x8 2x12 2x16 20', 46, 14],
  [9391, '11x8 9x12 4x16 3x20 2x24 2x28 32 36 2x40 44 48 52 56 60 3x64', '8x4 2x8 2x12 16 2x20', 42, 14],
  [0, '13x12 7x16 4x20 3x24 2x28 32 2x36 40 44 48 52 56 60 64 80', '7x4 4x8 12 16 2x20', 39, 14],
]

function edgesOf(widths: string): number[] {
  const edges = [0]
  for (const run of widths.split(' ')) {
    const [width, count = 1] = run.split('x').map(Number).reverse()
    for (let index = 0; index < count; index++) edges.push(edges[edges.length - 1] + width)
  }
  return edges
}

export interface BandLayout {
  long: Bands
  short: Bands
}

export function bandsAt(sampleRateHz: number): BandLayout {
  const [, long, short, longShaped, shortShaped] = LAYOUTS[LAYOUTS.findIndex(([lowestHz]) => sampleRateHz >= lowestHz)]
  return {
    long: { edges: edgesOf(long), shapedCount: longShaped }, short: { edges: edgesOf(short), shapedCount: shortShaped },
  }
}
