import t from 'tap'
import { Matrix } from '#src/dsp/matrix.js'

t.test('products and distances agree with plain sums, at a width that is no multiple of four', async (t) => {
  const rows = [[1, 2, 3, 4, 5], [0, -1, 0, 1, 8], [2, 2, 2, 2, 2]], vector = Float32Array.of(3, -1, 0.5, 2, -4)
  const matrix = new Matrix(3, 5, (row, column) => rows[row][column])
  const sums = (term) => rows.map((row) => row.reduce((sum, value, i) => sum + term(value, vector[i]), 0))
  t.same([...matrix.times(vector)], sums((a, b) => a * b))
  t.same([...matrix.squaredDistances(vector)], sums((a, b) => (a - b) ** 2))
})

t.test('the nearest row is found from any guess, and a range of rows is measured alone', async (t) => {
  const valueAt = (row, column) => Math.sin(7 * row + column * column), matrix = new Matrix(23, 19, valueAt)
  // The rows that pad the matrix are zeros, and must not be taken for the nearest to this.
  for (const gain of [1, 0]) {
    const vector = Float32Array.from({ length: 19 }, (_, column) => gain * valueAt(9, column))
    const plain = Array.from({ length: 23 }, (_, row) =>
      vector.reduce((sum, x, n) => sum + (x - valueAt(row, n)) ** 2, 0))
    const row = plain.indexOf(Math.min(...plain))
    for (const found of [0, 9, 22].map((guess) => matrix.nearest(vector, guess))) {
      t.ok(found.row === row && Math.abs(found.squaredDistance - plain[row]) < 1e-4)
    }
    t.ok(matrix.squaredDistances(vector, 6, 14).subarray(6, 14).every((x, n) => Math.abs(x - plain[6 + n]) < 1e-4))
  }
})
