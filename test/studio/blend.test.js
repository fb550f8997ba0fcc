import t from 'tap'
import { blend } from '#src/studio/blend.js'
import { blendSettings } from '#src/studio/settings.js'
import { analyzeTake } from '#src/studio/take.js'
import { sing } from '#src/voice/demo/singer.js'
import { snrDb } from '#test/audio.js'
import { bandDb, centsFrom, partialDb, rmsDb, sharpestCorner, stretch } from '#test/listen.js'
import { gathered, harmonicsDb, over, soundOf, sung, takeOf, under } from '#test/takes.js'
import { shapeGapDb } from '#test/tract.js'

const blended = (backing, lead, settings) =>
  soundOf(gathered(blend(takeOf(backing), takeOf(lead), blendSettings.parse(settings))))
const backing = sung(150, [500, 1200, 2600], { consonant: 's' })
const lead = sung(100, [500, 1800, 2600], { levelDb: -35, sampleRateHz: 48000, seconds: 1.5 })

t.test("halfway, a formant has moved halfway, on the backing's pitch, level and length", async (t) => {
  const result = blended(backing, lead, { amount: 0.5 }), at = (hz) => partialDb(result, 0.5, 0.7, hz)
  over(t, at(1500) - Math.max(at(1200), at(1800)), 5, 'the new peak, dB')
  under(t, Math.abs(centsFrom(result, 0.6, 150)), 1, 'cents')
  under(t, Math.abs(rmsDb(result, 0.3, 0.9) - rmsDb(backing, 0.3, 0.9)), 0.3, 'level, dB')
  t.same([result.samples.length, result.sampleRateHz], [backing.samples.length, backing.sampleRateHz])
  t.same(stretch(result, 0, 0.19), stretch(backing, 0, 0.19), 'the consonant is the original')
})

t.test("amount 0 is the backing, a small amount nearly so, and 1 has the lead's tract", async (t) => {
  t.same(blended(backing, lead, { amount: 0 }).samples, backing.samples)
  over(t, snrDb(blended(backing, lead, { amount: 0.001 }).samples, backing.samples), 55, 'dB')
  const wanted = harmonicsDb(sung(150, [500, 1800, 2600]), 150, 5000)
  under(t, shapeGapDb(harmonicsDb(blended(backing, lead, { amount: 1 }), 150, 5000), wanted), 1, 'dB')
})

t.test('a lead that only sings higher changes nothing, below its fundamental or above', async (t) => {
  const low = sung(110, 'e'), result = blended(low, sung(330, 'e'), { amount: 1 })
  under(t, shapeGapDb(harmonicsDb(result, 110, 4000), harmonicsDb(low, 110, 4000)), 0.7, 'dB')
})

t.test('a lead at a low sample rate does not dull the top', async (t) => {
  const wide = sung(150, 'a', { sampleRateHz: 44100 })
  const result = blended(wide, sung(120, 'a', { sampleRateHz: 8000 }), { amount: 1 })
  under(t, Math.abs(bandDb(result, 0.5, 0.6, 4500, 7500) - bandDb(wide, 0.5, 0.6, 4500, 7500)), 1, 'dB')
})

t.test("the residual moves toward the lead's breathiness", async (t) => {
  const breathy = sung(200, 'a', { breathiness: 0.6 })
  const breathDb = (sound) => Math.max(...[1500, 1900, 2300].map((hz) => bandDb(sound, 0.6, 0.9, hz - 15, hz + 15)))
  over(t, breathDb(breathy) - breathDb(blended(breathy, sung(200, 'a'), { amount: 1 })), 8, 'less breath, dB')
})

t.test('where the lead rests the backing is untouched, after a fade of the chosen length and curve', async (t) => {
  const held = sung(150, 'a', { seconds: 1.4 })
  const late = sing([{ startSeconds: 0.7, endSeconds: 1.7, pitchHz: 120, vowel: 'e' }])
  const changeDb = (settings, seconds) => {
    const result = blended(held, late, { amount: 1, ...settings })
    return rmsDb(
      { ...result, samples: result.samples.map((sample, n) => sample - held.samples[n]) },
      seconds - 0.01,
      seconds + 0.01,
    )
  }
  const fullDb = changeDb({ fadeMs: 10 }, 0.85)
  under(t, changeDb({}, 0.65), -200, 'before the lead, dB')
  under(t, Math.abs(changeDb({ fadeMs: 300 }, 0.85) - fullDb + 6), 0.7, 'off half the gain at half the fade, dB')
  under(
    t,
    Math.abs(changeDb({ fadeMs: 300, fadeCurve: 2 }, 0.85) - fullDb + 12),
    1.4,
    'off a quarter on a square curve, dB',
  )
  const result = blended(held, late, { amount: 1 })
  under(
    t,
    sharpestCorner(result, 0.65, 0.8) / Math.max(sharpestCorner(result, 0.4, 0.6), sharpestCorner(result, 1, 1.2)),
    1.2,
    'no click',
  )
})

t.test('channels keep their balance and polarity', async (t) => {
  const stereo = analyzeTake('stereo.wav', { ...backing, channels: [backing.samples, backing.samples.map((sample) =>
    -0.5 * sample)] })
  const [left, right] = gathered(blend(stereo, takeOf(lead), blendSettings.parse({}))).channels
  over(t, snrDb(right.map((sample) => -2 * sample), left), 90, 'dB')
})

t.test('two voices that never meet are refused', async (t) => {
  const later = sing([{ startSeconds: 2, endSeconds: 2.5, pitchHz: 120 }])
  t.throws(() => blended(backing, later, {}), /never sing at the same time/)
})

t.test('a note that runs across the blocks of the result has no seam', async (t) => {
  const [long, other] = [[150, 1200], [100, 1800]].map(([hz, formantHz]) =>
    sung(hz, [500, formantHz, 2600], { seconds: 7 }))
  const result = blended(long, other, { amount: 0.5 })
  t.equal(result.samples.length, long.samples.length)
  under(t, Math.abs(rmsDb(result, 1, 7) - rmsDb(long, 1, 7)), 0.3, 'level, dB')
  under(t, sharpestCorner(result, 2.8, 6.2) / sharpestCorner(result, 1, 2.8), 1.2, 'the sharpest corner')
})
