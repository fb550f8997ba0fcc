import { MatrixKernel } from '../wasm/generated/matrix.js'

/** Fixed rows, against each of which a vector is measured. Results are in one array, which the next call overwrites. */
export class Matrix {
  private readonly kernel: MatrixKernel
  private readonly rows: Float32Array
  /** Padded with zeros to a whole number of lanes, as each row is. */
  private readonly vector: Float32Array
  private readonly result: Float32Array

  constructor(rowCount: number, width: number, valueAt: (row: number, column: number) => number) {
    const stride = 4 * Math.ceil(width / 4)
    this.kernel = new MatrixKernel(4 * (rowCount + 1) * (stride + 1))
    this.rows = this.kernel.floats(rowCount * stride)
    this.vector = this.kernel.floats(stride)
    this.result = this.kernel.floats(rowCount)
    for (let row = 0; row < rowCount; row++) {
      for (let column = 0; column < width; column++) this.rows[row * stride + column] = valueAt(row, column)
    }
  }

  times(vector: Float32Array): Float32Array {
    return this.run(this.kernel.products, vector)
  }

  squaredDistances(vector: Float32Array): Float32Array {
    return this.run(this.kernel.squaredDistances, vector)
  }

  private run(pass: MatrixKernel['products'], values: Float32Array): Float32Array {
    const { vector, rows, result } = this
    vector.set(values)
    pass(vector.byteOffset, rows.byteOffset, result.length, vector.length, result.byteOffset)
    return result
  }
}
