import t from 'tap'
import { DecibelArray } from '#src/dsp/decibels.js'

t.test('both ways agree with Math within a thousandth of a dB', async (t) => {
  const levelsDb = Float32Array.from({ length: 1001 }, (_, i) => -300 + 0.4137 * i)
  const array = new DecibelArray(levelsDb.length)
  array.values.set(levelsDb)
  array.toPower()
  t.ok(levelsDb.every((db, i) => Math.abs(10 * Math.log10(array.values[i]) - db) < 1e-3))
  array.values.set(levelsDb.map((db) => 10 ** (db / 10)))
  array.toDecibels()
  t.ok(levelsDb.every((db, i) => Math.abs(array.values[i] - db) < 1e-3))
})

t.test('silence stays finite', async (t) => {
  const array = new DecibelArray(1)
  array.toDecibels()
  t.ok(Number.isFinite(array.values[0]) && array.values[0] < -300)
  array.values[0] = -Infinity
  array.toPower()
  t.ok(array.values[0] > 0 && array.values[0] < 1e-30)
})
