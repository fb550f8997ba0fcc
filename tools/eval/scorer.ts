import { readFile } from 'node:fs/promises'
import { mean } from '../../src/dsp/math.js'
import type { Sound } from '../../src/dsp/sound.js'
import { UserError } from '../../src/errors.js'
import { decodeText } from '../../src/formats/text.js'

/** One kind of label, and how the product is scored against it. */
export interface Scorer {
  title: string
  /** The labels of `take.wav` are in `take` followed by this, as in '.f0.csv'. */
  suffix: string
  /** What each row of labels holds, in order. */
  labelColumns: readonly string[]
  scoreNames: readonly string[]
  /** Returns one figure for each of `scoreNames`; NaN for one that the take cannot give. */
  score(sound: Sound, labels: number[][]): number[] | Promise<number[]>
}

/** Reads rows of numbers, parted by commas or spaces, with or without a header. */
export async function readLabels(path: string, columns: readonly string[]): Promise<number[][]> {
  const lines = decodeText(await readFile(path)).split('\n').map((line) => line.trim())
  return lines.flatMap((line, index) => {
    const row = line.split(/[,\s]+/).slice(0, columns.length).map(Number)
    if (line === '' || (index === 0 && Number.isNaN(row[0]))) return []
    if (row.length === columns.length && row.every(Number.isFinite)) return [row]
    throw new UserError(`Line ${index + 1} of ${path} is not ${columns.join(', ')}. Mend it, or remove the file.`)
  })
}

export function correlation(xs: number[], ys: number[]): number {
  const [dx, dy] = [xs, ys].map((values) => values.map((value) => value - mean(values)))
  return dx.reduce((sum, x, i) => sum + x * dy[i], 0) / (Math.hypot(...dx) * Math.hypot(...dy))
}
