// Dynamic time warping, from coarse to fine, so that time and memory grow only in step with the length.
import { Matrix } from '../../dsp/matrix.js'

/** A row of `width` numbers for each frame. Rows about 1 apart are unlike. */
export interface Features {
  values: Float32Array
  width: number
}

export type Match = readonly [first: number, second: number]

/** Frames of the first and of the second that one step may take. */
const STEPS = [[1, 1], [2, 3], [3, 2], [1, 2], [2, 1], [1, 3], [3, 1], [0, 1], [1, 0]] as const
/** The cost of a stretch grows faster than the stretch, so that a held note is stretched evenly and not frozen. */
const STRETCH_COST = 0.12
/** A standstill costs as much as this stretch. */
const STANDSTILL_RATIO = 6
const LONGEST_STEP = Math.max(...STEPS.flat())
const STEP_LENGTHS = Float64Array.from(STEPS, ([a, b]) => a + b)
const STEP_COSTS = Float64Array.from(STEPS, ([a, b]) =>
  STRETCH_COST * Math.log(Math.min(STANDSTILL_RATIO, Math.max(a / b, b / a))) ** 2)
/** A whole table up to this size is searched at once. */
const MOST_CELLS = 500_000
const COARSENING = 4
/** How far, in frames, a path may stray from the coarser one. */
const RADIUS = 24

const frameCountOf = ({ values, width }: Features): number => values.length / width

/** The matching frames, from both firsts to both lasts. */
export function warpPath(first: Features, second: Features): Match[] {
  const rows = frameCountOf(first), columns = frameCountOf(second)
  const lows = new Int32Array(rows), highs = new Int32Array(rows).fill(columns - 1)
  if (rows * columns > MOST_CELLS) {
    lows.fill(columns)
    highs.fill(0)
    for (const [coarseRow, coarseColumn] of warpPath(coarsen(first), coarsen(second))) {
      const centreRow = COARSENING * coarseRow, centreColumn = COARSENING * coarseColumn
      for (let row = Math.max(0, centreRow - RADIUS); row < Math.min(rows, centreRow + RADIUS); row++) {
        lows[row] = Math.min(lows[row], Math.max(0, centreColumn - RADIUS))
        highs[row] = Math.max(highs[row], Math.min(columns - 1, centreColumn + RADIUS))
      }
    }
  }
  return cheapestPath(first, second, lows, highs)
}

function coarsen(features: Features): Features {
  const { values, width } = features, frameCount = frameCountOf(features)
  const coarse = new Float32Array(Math.ceil(frameCount / COARSENING) * width)
  for (let frame = 0; frame < frameCount; frame++) {
    const row = Math.floor(frame / COARSENING), count = Math.min(COARSENING, frameCount - row * COARSENING)
    for (let i = 0; i < width; i++) coarse[row * width + i] += values[frame * width + i] / count
  }
  return { values: coarse, width }
}

/** In each row, only the columns from `lows` to `highs` are tried. */
function cheapestPath(first: Features, second: Features, lows: Int32Array, highs: Int32Array): Match[] {
  const choices = chooseSteps(first, second, lows, highs)
  const path: Match[] = [[lows.length - 1, highs[lows.length - 1]]]
  for (let [row, column] = path[0]; row > 0 || column > 0; ) {
    const [down, across] = STEPS[choices[row][column - lows[row]]]
    path.push([(row -= down), (column -= across)])
  }
  return path.reverse()
}

/** For each row and each column tried in it, the last step of the cheapest path to there. */
function chooseSteps(first: Features, second: Features, lows: Int32Array, highs: Int32Array): Uint8Array[] {
  // The totals of the last few rows, which take turns. Each begins with a margin, and is infinite where not tried.
  const width = LONGEST_STEP + frameCountOf(second), kept = LONGEST_STEP + 1
  const totals = new Float64Array(kept * width).fill(Infinity), origins = new Int32Array(STEPS.length)
  const startOf = (row: number): number => ((row + kept) % kept) * width + LONGEST_STEP
  const others = new Matrix(frameCountOf(second), second.width, (row, i) => second.values[row * second.width + i])
  return Array.from(lows, (low, row) => {
    const start = startOf(row), choices = new Uint8Array(highs[row] - low + 1)
    if (row >= kept) totals.fill(Infinity, start + lows[row - kept], start + highs[row - kept] + 1)
    STEPS.forEach(([down, across], step) => (origins[step] = startOf(row - down) - across))
    const features = first.values.subarray(row * first.width, (row + 1) * first.width)
    const squares = others.squaredDistances(features, low, highs[row] + 1)
    for (let column = low; column < low + choices.length; column++) {
      const gap = Math.sqrt(squares[column])
      let best = row === 0 && column === 0 ? 0 : Infinity, choice = 0
      for (let step = 0; step < origins.length; step++) {
        const total = totals[origins[step] + column] + STEP_LENGTHS[step] * (gap + STEP_COSTS[step])
        if (total >= best) continue
        best = total
        choice = step
      }
      totals[start + column] = best
      choices[column - low] = choice
    }
    return choices
  })
}
