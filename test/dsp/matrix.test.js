import t from 'tap'
import { Matrix } from '#src/dsp/matrix.js'

t.test('products and distances agree with plain sums, at a width that is no multiple of four', async (t) => {
  const rows = [[1, 2, 3, 4, 5], [0, -1, 0, 1, 8], [2, 2, 2, 2, 2]], vector = Float32Array.of(3, -1, 0.5, 2, -4)
  const matrix = new Matrix(3, 5, (row, column) => rows[row][column])
  const sums = (term) => rows.map((row) => row.reduce((sum, value, i) => sum + term(value, vector[i]), 0))
  t.same([...matrix.times(vector)], sums((a, b) => a * b))
  t.same([...matrix.squaredDistances(vector)], sums((a, b) => (a - b) ** 2))
})
