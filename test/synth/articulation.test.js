import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { brightnessDb, centsFrom, partialDb, rmsDb, sharpestCorner } from '#test/listen.js'
import { madeUpInstrument, synthesize } from '#test/made-up-instrument.js'

const PLUCKED = { excitation: 'plucked' }
const decaying = {
  key: 45,
  shapeDb: (hz, seconds) => -20 - hz / 100 - 40 * seconds,
  loopStartFrame: 90,
  loopEndFrame: 90,
}
const isEvery = (seconds, period) => Math.round(seconds * 400) % Math.round(period * 400) === 0

t.test('a blown note follows the level over the range of the drive, and is brighter when loud', async (t) => {
  const sound = synthesize(madeUpInstrument([{}], { rangeDb: 20 }), 1, (seconds) => ({
    key: 60,
    dynamics: seconds < 0.5 ? 0 : 1,
  }))
  t.ok(Math.abs(rmsDb(sound, 0.7, 0.9) - rmsDb(sound, 0.2, 0.4) - 20) < 0.3)
  t.ok(brightnessDb(sound, 0.7, 0.9, keyToHz(60)) - brightnessDb(sound, 0.2, 0.4, keyToHz(60)) > 4)
})

t.test('a slow recorded attack is no delay; legato does not repeat it and an onset does', async (t) => {
  const slow = madeUpInstrument([{ shapeDb: (hz, seconds) => -20 - hz / 200 - Math.max(0, 0.1 - seconds) * 600 }])
  const phrase = (onset) =>
    synthesize(slow, 1, (seconds) => ({ key: seconds < 0.5 ? 60 : 65, onset: onset && seconds === 0.5 }))
  const [legato, tongued] = [false, true].map(phrase),
    steadyDb = rmsDb(legato, 0.3, 0.4)
  t.ok(rmsDb(legato, 0.002, 0.01) > steadyDb - 12)
  t.ok(rmsDb(legato, 0.503, 0.515) > steadyDb - 1.5)
  t.ok(rmsDb(tongued, 0.503, 0.515) < steadyDb - 4)
  t.ok(Math.abs(centsFrom(legato, 0.52, keyToHz(65))) < 2)
})

t.test('the sustain goes on moving for as long as the singer holds', async (t) => {
  const wavering = madeUpInstrument([{ shapeDb: (hz, seconds) => -20 - hz / 200 + (hz > 1000 ? 10 * seconds : 0) }])
  const sound = synthesize(wavering, 6, () => ({ key: 60 }))
  const tilts = Array.from({ length: 16 }, (_, i) => brightnessDb(sound, 5 + i / 20, 5.05 + i / 20, keyToHz(60)))
  t.ok(Math.abs(Math.max(...tilts) - Math.min(...tilts) - 3.5) < 0.6, 'over the 4 dB of the loop')
  t.ok(sharpestCorner(sound, 1, 6) < 1.1 * sharpestCorner(sound, 0.6, 0.8), 'with no click at its ends')
})

t.test('a recorded release is played, within the release time', async (t) => {
  const shapeDb = (hz, seconds) => -20 - hz / (seconds < 0.8 ? 200 : 60)
  const voice = (seconds) => seconds < 0.5 && { key: 60 }
  const [recorded, faded] = [80, 100].map((releaseFrame) =>
    synthesize(madeUpInstrument([{ shapeDb, releaseFrame }]), 1, voice),
  )
  t.ok(brightnessDb(recorded, 0.54, 0.6, keyToHz(60)) < brightnessDb(faded, 0.54, 0.6, keyToHz(60)) - 15)
  t.ok(rmsDb(faded, 0.75, 0.8) < rmsDb(faded, 0.3, 0.4) - 60)
})

t.test('a pluck decays to a held level, and bends with no new attack', async (t) => {
  const sound = synthesize(madeUpInstrument([decaying], PLUCKED), 4, (seconds) => ({ key: seconds < 3 ? 45 : 47 }))
  const heldDb = rmsDb(sound, 2, 2.9)
  t.ok(Math.abs(rmsDb(sound, 0.08, 0.12) - heldDb - 15) < 1)
  t.ok(Math.abs(rmsDb(sound, 3, 3.2) - heldDb) < 0.5)
  t.ok(Math.abs(centsFrom(sound, 3.3, keyToHz(47))) < 1)
})

t.test('a new pluck damps the last', async (t) => {
  const sound = synthesize(madeUpInstrument([decaying], PLUCKED), 0.6, (seconds) => ({
    key: seconds < 0.1 ? 45 : 51,
    onset: seconds === 0.1,
  }))
  t.ok(partialDb(sound, 0.16, 0.5, keyToHz(45)) < partialDb(sound, 0.16, 0.5, keyToHz(51)) - 45)
})

t.test('a pluck corrects its level and template for 40 ms, and then keeps them', async (t) => {
  const instrument = madeUpInstrument(
    [
      { ...decaying, dynamics: 0.2 },
      { ...decaying, dynamics: 0.9 },
    ],
    PLUCKED,
  )
  const swelling = (at) => synthesize(instrument, 0.3, (seconds) => ({ key: 45, dynamics: seconds < at ? 0.2 : 0.9 }))
  const [loud, early, late] = [0, 0.015, 0.16].map(swelling)
  t.same([early.played.at(-1), late.played.at(-1)], [1, 0])
  t.ok(
    early.samples.subarray(4800).every((x, n) => Math.abs(x - loud.samples[4800 + n]) < 0.01),
    'in step, with no second attack',
  )
  t.ok(Math.abs(rmsDb(swelling(0.12), 0.2, 0.3) - rmsDb(late, 0.2, 0.3) - 5.8) < 0.6, 'but for a slow rise of a few dB')
  t.ok(rmsDb(late, 0.2, 0.3) < rmsDb(loud, 0.2, 0.3) - 15)
})

t.test('takes alternate, and a lone pluck varies a little, the same way each time', async (t) => {
  const repeated = (templates) =>
    synthesize(madeUpInstrument(templates, PLUCKED), 1.2, (seconds) => ({ key: 45, onset: isEvery(seconds, 0.2) }))
  t.same(
    repeated([decaying, decaying, decaying]).played.filter((_, hop) => hop % 80 === 40),
    [0, 1, 2, 0, 1, 2],
  )
  const lone = repeated([decaying]),
    levels = [1, 2, 3, 4, 5].map((note) => rmsDb(lone, 0.2 * note + 0.05, 0.2 * note + 0.15))
  const spreadDb = Math.max(...levels) - Math.min(...levels)
  t.ok(spreadDb > 0.2 && spreadDb < 1.5, `${spreadDb} dB`)
  t.same(repeated([decaying]).samples, lone.samples)
})

t.test('a consonant chooses a harder pluck', async (t) => {
  const instrument = madeUpInstrument(
    [0.1, 0.45, 0.9].map((attack) => ({ ...decaying, attack })),
    PLUCKED,
  )
  const chosen = (attackUnvoiceness) =>
    synthesize(instrument, 0.1, () => ({ key: 45, attackUnvoiceness })).played.at(-1)
  t.same([0, 0.5, 1].map(chosen), [0, 1, 2])
})

t.test('a frame with a NaN in it is passed over', async (t) => {
  const fields = ['dynamics', 'brightness', 'f1Hz', 'roughness', 'breathiness']
  const sound = synthesize(madeUpInstrument(), 0.5, (seconds) => ({
    key: 60,
    [fields[Math.round(seconds * 400) - 50]]: NaN,
  }))
  t.ok(Math.abs(rmsDb(sound, 0.3, 0.5) - rmsDb(sound, 0.05, 0.1)) < 0.2)
})

t.test('a note tongued again just after it was let go does not cancel itself, whatever its phase', async (t) => {
  for (const gapSeconds of [0.0025, 0.005, 0.0075, 0.01]) {
    const voice = (seconds) =>
      (seconds < 0.2 - gapSeconds || seconds >= 0.2) && { key: 60.3 + 40 * gapSeconds, onset: seconds === 0.2 }
    const sound = synthesize(madeUpInstrument([{ topHz: 600 }]), 0.3, voice)
    for (let at = 0.2; at < 0.23; at += 0.004)
      t.ok(Math.abs(rmsDb(sound, at, at + 0.0075) - rmsDb(sound, 0.1, 0.18)) < 1.5)
  }
})
