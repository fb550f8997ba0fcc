import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { bandDb, centsFrom, partialDb, rmsDb, sharpestCorner } from '#test/listen.js'
import { madeUpInstrument, synthesize } from '#test/made-up-instrument.js'

const formantDb = (hz) => -20 - Math.abs(hz - 1500) / 100
const strongestHz = (sound, hz) =>
  Array.from({ length: 20 }, (_, k) => (k + 1) * hz).reduce((best, other) =>
    partialDb(sound, 0.2, 0.4, other) > partialDb(sound, 0.2, 0.4, best) ? other : best,
  )

t.test('any pitch is in tune at any rate, with nothing between the harmonics', async (t) => {
  for (const [sampleRateHz, key] of [
    [8000, 48.37],
    [44100, 61.5],
    [48000, 30.21],
    [192000, 85.8],
  ]) {
    const sound = synthesize(madeUpInstrument(), 1, () => ({ key }), { sampleRateHz }),
      hz = keyToHz(key)
    t.ok(Math.abs(centsFrom(sound, 0.5, hz)) < 0.5, `tuning at ${sampleRateHz} Hz`)
    t.ok(partialDb(sound, 0.2, 0.9, 2 * hz) - partialDb(sound, 0.2, 0.9, 2.5 * hz) > 60, `purity at ${sampleRateHz} Hz`)
  }
})

t.test('a formant stays where it is, or follows the pitch as far as the drive says', async (t) => {
  for (const [shapeFollowsPitch, expectedHz] of [
    [0, 1500],
    [1, 2250],
  ]) {
    const instrument = madeUpInstrument([{ key: 48, shapeDb: formantDb }], { shapeFollowsPitch })
    const hz = strongestHz(
      synthesize(instrument, 0.5, () => ({ key: 55 })),
      keyToHz(55),
    )
    t.ok(Math.abs(hz - expectedHz) < keyToHz(55) / 2, `${hz} Hz`)
  }
})

t.test('transposing leaves the level alone', async (t) => {
  const [low, high] = [40, 80].map((key) =>
    rmsDb(
      synthesize(madeUpInstrument(), 0.6, () => ({ key })),
      0.1,
      0.6,
    ),
  )
  t.ok(Math.abs(low - high) < 0.2)
})

t.test('between two templates the timbre is their mean in dB', async (t) => {
  const instrument = madeUpInstrument([
    { key: 56, shapeDb: (hz) => -20 - hz / 100 },
    { key: 64, shapeDb: (hz) => -30 - hz / 300 },
  ])
  const sound = synthesize(instrument, 0.5, () => ({ key: 60 })),
    hz = keyToHz(60)
  const fallDb = partialDb(sound, 0.2, 0.4, 2 * hz) - partialDb(sound, 0.2, 0.4, 10 * hz)
  t.ok(Math.abs(fallDb - (8 * hz) / 150) < 0.2)
})

t.test('a glide over templates and layers, and past Nyquist, has no click and no alias', async (t) => {
  const templates = [55, 60, 65, 70].flatMap((key) => [
    { key, dynamics: 0.2 },
    { key: key + 2, dynamics: 0.9, shapeDb: (hz) => -20 - hz / 300 },
  ])
  const glide = synthesize(madeUpInstrument(templates), 3, (seconds) => ({
    key: 52 + 7 * seconds,
    dynamics: 0.3 * seconds,
  }))
  for (let seconds = 0.2; seconds < 2.8; seconds += 0.1) {
    t.ok(sharpestCorner(glide, seconds, seconds + 0.1) < 1.3 * sharpestCorner(glide, seconds + 0.1, seconds + 0.2))
  }
  const flat = madeUpInstrument([{ shapeDb: () => -30 }])
  const high = synthesize(flat, 0.5, () => ({ key: 81 }), { sampleRateHz: 8000 })
  t.ok(partialDb(high, 0.1, 0.5, 8000 - 5 * 880) < partialDb(high, 0.1, 0.5, 880) - 70)
})

t.test('the residual has the density that the template gives it', async (t) => {
  const instrument = madeUpInstrument([{ residualDb: -80, topHz: 2000 }])
  const sound = synthesize(instrument, 1, () => ({ key: 60 }))
  const gainDb = partialDb(sound, 0.2, 0.9, keyToHz(60)) - (-20 - keyToHz(60) / 200)
  t.ok(Math.abs(bandDb(sound, 0.3, 0.5, 9000, 12000) - gainDb - (-80 + 10 * Math.log10(3000))) < 1)
})
