import { MatrixKernel } from '../wasm/generated/matrix.js'

/** The kernel takes this many columns at a time. */
const COLUMN_STEP = 8

/** Fixed rows, against each of which a vector is measured. Results are in one array, which the next call overwrites. */
export class Matrix {
  private readonly kernel: MatrixKernel
  private readonly rows: Float32Array
  /** Padded with zeros, as each row is. */
  private readonly vector: Float32Array
  private readonly result: Float32Array

  constructor(rowCount: number, width: number, valueAt: (row: number, column: number) => number) {
    const stride = COLUMN_STEP * Math.ceil(width / COLUMN_STEP), heldRows = 4 * Math.ceil(rowCount / 4)
    this.kernel = new MatrixKernel(4 * (heldRows + 1) * (stride + 1))
    this.rows = this.kernel.floats(heldRows * stride)
    this.vector = this.kernel.floats(stride)
    this.result = this.kernel.floats(rowCount)
    for (let row = 0; row < rowCount; row++) {
      const first = (row - (row % 4)) * stride + (row % 4)
      for (let column = 0; column < width; column++) this.rows[first + 4 * column] = valueAt(row, column)
    }
  }

  times(vector: Float32Array): Float32Array {
    return this.run(this.kernel.products, vector, 0, this.result.length)
  }

  /** Only the results from `firstRow` up to `endRow` are worked out. */
  squaredDistances(vector: Float32Array, firstRow = 0, endRow = this.result.length): Float32Array {
    return this.run(this.kernel.squaredDistances, vector, firstRow - (firstRow % 4), endRow)
  }

  /** @param guess A row that is likely to be near. The nearer it is, the sooner the others are ruled out. */
  nearest(values: Float32Array, guess: number): { row: number; squaredDistance: number } {
    const { kernel, vector, rows, result } = this
    vector.set(values)
    const row = kernel.nearestRow(
      vector.byteOffset, rows.byteOffset, result.length, vector.length, guess, result.byteOffset,
    )
    return { row, squaredDistance: result[0] }
  }

  private run(pass: MatrixKernel['products'], values: Float32Array, first: number, end: number): Float32Array {
    const { vector, rows, result } = this, width = vector.length
    vector.set(values)
    pass(vector.byteOffset, rows.byteOffset + 4 * first * width, end - first, width, result.byteOffset + 4 * first)
    return result
  }
}
