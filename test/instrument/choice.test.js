import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { Neighbours } from '#src/instrument/neighbours.js'
import { SungRange } from '#src/instrument/range.js'
import { mapOf } from '#src/instrument/template-map.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'

const grid = madeUpInstrument([0.2, 0.8].flatMap((dynamics) => [60, 64, 68].map((key) => ({ key, dynamics }))))

function weights(instrument, key, dynamics) {
  const neighbours = new Neighbours(),
    found = instrument.templates.map(() => 0)
  neighbours.find(mapOf(instrument), { key, dynamics, attack: 0.1 })
  neighbours.weights.forEach((weight, corner) => weight > 0 && (found[neighbours.indices[corner]] += weight))
  return found.map((weight) => +weight.toFixed(2))
}

t.test('the nearest template is nearest in pitch, dynamics and attack together', async (t) => {
  t.equal(mapOf(grid).nearest({ key: 63, dynamics: 0.7, attack: 0 }), 4)
  t.equal(mapOf(grid).nearest({ key: 90, dynamics: 0, attack: 1 }), 2)
})

t.test('a blown note is its own template, a blend of those around it, or the nearest beyond them', async (t) => {
  t.same(weights(grid, 64, 0.2), [0, 1, 0, 0, 0, 0])
  t.same(weights(grid, 62, 0.5), [0.25, 0.25, 0, 0.25, 0.25, 0])
  t.same(weights(grid, 64, 0.65), [0, 0.25, 0, 0, 0.75, 0])
  t.same(weights(grid, 40, 1), [0, 0, 0, 1, 0, 0])
  t.same(weights(grid, 90, -1), [0, 0, 1, 0, 0, 0])
})

t.test('uneven labels in one layer do not hide the template on the pitch', async (t) => {
  const uneven = madeUpInstrument([
    { key: 60, dynamics: 0.55 },
    { key: 64, dynamics: 0.45 },
    { key: 68, dynamics: 0.55 },
  ])
  t.ok(weights(uneven, 64, 1)[1] > 0.99)
})

t.test('singing out of range gets the nearest octave that fits', async (t) => {
  const sung = new SungRange()
  for (const key of [0, 45, 47, 48, 50, 52]) sung.add({ pitchHz: key && keyToHz(key) })
  t.equal(sung.shareOutside(grid, 0), 1)
  t.same(
    [0, 1, 3].map((octave) => sung.betterOctave(grid, octave)),
    [1, undefined, 1],
  )
  t.equal(new SungRange().betterOctave(grid, 0), undefined)
})

t.test('a loud blown note keeps the loud layer, whatever attack that was recorded with', async (t) => {
  const horn = madeUpInstrument([
    { dynamics: 0.2, attack: 0.1 },
    { dynamics: 0.9, attack: 0.9 },
  ])
  t.same(weights(horn, 60, 1), [0, 1])
})
