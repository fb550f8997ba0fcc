import t from 'tap'
import { EnvelopeSpline, createEnvelope, levelAt } from '#src/envelope/envelope.js'
import { shapeGapDb, tractEnvelope, tractHarmonics } from '#test/tract.js'

function draw(levelsDb, pitchHz) {
  const envelope = createEnvelope()
  new EnvelopeSpline(255).draw(Float32Array.from(levelsDb), levelsDb.length, pitchHz, envelope)
  return envelope
}

t.test('the spline passes through every peak, the first and the last included', async (t) => {
  const levelsDb = [-10, -25, -18, -40, -33, -50, -45], envelope = draw(levelsDb, 1000)
  t.ok(levelsDb.every((db, k) => Math.abs(levelAt(envelope, 1000 * (k + 1)) - db) < 0.15))
  t.ok(Math.abs(levelAt(envelope, 0) + 10) < 1e-3, 'it is level below the fundamental')
  t.ok(levelAt(envelope, 8000) < -46, 'and falls above the last harmonic')
})

t.test('a low voice gives its tract back', async (t) => {
  const formantsHz = [600, 1150, 2500], band = (envelope) => envelope.subarray(3, 240)
  t.ok(shapeGapDb(band(draw(tractHarmonics(82, formantsHz), 82)), band(tractEnvelope(formantsHz))) < 0.3)
})

t.test('a lone harmonic, or an absent one, leaves it finite', async (t) => {
  t.ok(draw([-20], 9000).every((db) => Math.abs(db + 20) < 1e-3))
  t.ok(draw([-20, -Infinity, -20, -20], 500).every((db) => db > -101 && db < -5))
})
