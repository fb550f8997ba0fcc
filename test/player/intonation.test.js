import t from 'tap'
import { Intonation } from '#src/player/intonation.js'
import { setupOf } from '#test/setup.js'

const HOP_SECONDS = 0.0025

/** The played keys over the second of two seconds. */
function played(keyAt, changes) {
  const intonation = new Intonation(HOP_SECONDS, setupOf(changes).player)
  return Array.from({ length: 800 }, (_, hop) =>
    intonation.process(keyAt(hop * HOP_SECONDS), hop === 0)).slice(400)
}

const settled = (key, changes) => +played(() => key, changes).at(-1).toFixed(3)
const swing = (keys) => (Math.max(...keys) - Math.min(...keys)) / 2
const vibrato = (seconds) => 64.3 + 0.5 * Math.sin(2 * Math.PI * 5.5 * seconds)

t.test('a pitch goes to the scale or chord, as strongly as asked', async (t) => {
  t.equal(settled(61.3), 61.3)
  t.equal(settled(61.3, { key: 'C' }), 62)
  t.equal(settled(61.3, { key: 'C', snapStrength: 0.5 }), 61.65)
  t.equal(settled(64.1, { key: 'C', scale: 'blues' }), 65)
  t.equal(settled(63.4, { key: 'C', chord: 'Bbm7' }), 65)
})

t.test('vibrato survives a slow snap, about the right note, and not a hard one', async (t) => {
  const keys = played(vibrato, { key: 'C' })
  t.ok(swing(keys) > 0.38)
  t.ok(Math.abs(keys.reduce((a, b) => a + b) / keys.length - 64) < 0.03)
  t.ok(swing(played(vibrato, { chord: 'C', snapMs: 0 })) < 1e-9)
})

t.test('frets step through a slide, and do not buzz on a border', async (t) => {
  t.same([...new Set(played((seconds) => 40 + 3 * seconds, { frets: true }))], [43, 44, 45, 46])
  t.equal(swing(played((seconds) => 40.5 + 0.1 * Math.sin(30 * seconds), { frets: true })), 0)
})

t.test('a scoop into a snapped note does not overshoot', async (t) => {
  const keys = played((seconds) => (seconds < 1.2 ? 60 : 64 - 0.4 * Math.exp((1.2 - seconds) / 0.02)), { key: 'C' })
  t.ok(Math.max(...keys) < 64.05)
})
