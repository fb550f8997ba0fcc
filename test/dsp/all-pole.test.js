import t from 'tap'
import { AllPoleModel } from '#src/dsp/all-pole.js'
import { Random } from '#src/dsp/random.js'
import { shapeGapDb } from '#test/tract.js'

const POINTS = 256
const angleOf = (point) => ((point + 0.5) * Math.PI) / POINTS

/** The response of a filter with a pair of poles at each angle, worked out directly. */
const responseDb = (angles, radius) => Float32Array.from({ length: POINTS }, (_, point) => {
  const distance = (angle) => 1 + radius ** 2 - 2 * radius * Math.cos(angleOf(point) - angle)
  return angles.reduce((db, angle) => db - 10 * Math.log10(distance(angle) * distance(-angle)), 0)
})

t.test('an all-pole spectrum comes back through its LSFs, which pair up at its poles', async (t) => {
  const angles = [0.4, 1.1, 1.9, 2.7], model = new AllPoleModel(8, POINTS), lsfs = new Float32Array(8)
  model.spectrumDb.set(responseDb(angles, 0.97))
  model.fit(lsfs)
  model.respond(lsfs)
  t.ok(shapeGapDb(model.spectrumDb, responseDb(angles, 0.97)) < 0.02)
  t.ok(angles.every((angle, i) => lsfs[2 * i] < angle + 0.01 && lsfs[2 * i + 1] > angle - 0.01))
})

t.test('a flat spectrum has evenly spaced LSFs', async (t) => {
  const lsfs = new Float32Array(16)
  new AllPoleModel(16, POINTS).fit(lsfs)
  t.ok(lsfs.every((lsf, i) => Math.abs(lsf - ((i + 1) * Math.PI) / 17) < 1e-4))
})

t.test('the LSFs rise strictly for any spectrum, however peaked', async (t) => {
  const random = new Random(5)
  for (const order of [4, 16, 32]) {
    const model = new AllPoleModel(order, POINTS), lsfs = new Float32Array(order)
    let faults = 0
    for (let trial = 0; trial < 500; trial++) {
      let db = 0
      for (let point = 0; point < POINTS; point++) {
        model.spectrumDb[point] = db = 0.95 * db + (trial / 20) * random.nextSigned()
      }
      model.fit(lsfs)
      model.respond(lsfs)
      const isRising = lsfs.every((lsf, i) => lsf > (lsfs[i - 1] ?? 0) && lsf < Math.PI)
      if (!isRising || !model.spectrumDb.every(Number.isFinite)) {
        faults++
      }
    }
    t.equal(faults, 0, `order ${order}`)
  }
})
