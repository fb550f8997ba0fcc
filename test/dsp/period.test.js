import t from 'tap'
import { likenessAt, nearestPeriod } from '#src/dsp/period.js'
import { Random } from '#src/dsp/random.js'
import { under } from '#test/takes.js'

const tone = (periodSamples, gain, offset) => Float32Array.from({ length: 8000 }, (_, n) =>
  offset + gain * (Math.sin((2 * Math.PI * n) / periodSamples) + 0.5 * Math.sin((4 * Math.PI * n) / periodSamples)))

t.test('a period is timed to a cent, in a quiet sound with an offset too, and up to the ends', async (t) => {
  for (const [period, gain, offset, first] of [[40.3, 1, 0, 500], [1070.6, 0.001, 0.4, 900], [80.7, 1, 0, -80]]) {
    const found = nearestPeriod(tone(period, gain, offset), first, Math.round(3 * period), 1.02 * period, period / 20)
    under(t, Math.abs(1200 * Math.log2(found.lagSamples / period)), 1, `cents from ${period}`)
    under(t, Math.abs(found.likeness - 1), 0.002, 'from a likeness of 1')
  }
})

t.test('noise, silence and a peak out of reach are not periods', async (t) => {
  const random = new Random(), noise = Float32Array.from({ length: 8000 }, () => random.nextSigned())
  under(t, Math.abs(likenessAt(noise, 0, 4000, 100)), 0.05, 'noise')
  t.equal(likenessAt(new Float32Array(500), 0, 200, 100), 0)
  t.same(nearestPeriod(tone(100, 1, 0), 500, 300, 110, 2), { lagSamples: 110, likeness: 0 })
})
