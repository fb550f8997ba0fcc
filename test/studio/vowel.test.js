import t from 'tap'
import { holdPitch } from '#src/studio/vowel/hold.js'
import { transformVowel } from '#src/studio/vowel/vowel.js'
import { snrDb } from '#test/audio.js'
import { bandDb, centsFrom, rmsDb } from '#test/listen.js'
import { gathered, harmonicsDb, over, soundOf, sung, takeOf, under } from '#test/takes.js'
import { shapeGapDb } from '#test/tract.js'

const turn = (timbre, vowel, edgeHz = null) => gathered(transformVowel(takeOf(timbre), takeOf(vowel), edgeHz))
const gapTo = (sound, pitchHz, vowel) =>
  shapeGapDb(harmonicsDb(sound, pitchHz, 3000), harmonicsDb(sung(pitchHz, vowel), pitchHz, 3000))

for (const [from, to] of ['ia', 'ai', 'ue', 'eo']) {
  t.test(`${from} becomes ${to}, with its own top, pitch and level`, async (t) => {
    const timbre = sung(130, from)
    const result = soundOf(turn(timbre, sung(105, to, { levelDb: -32, sampleRateHz: 16000, seconds: 0.4 })))
    under(t, gapTo(result, 130, to), 1, 'from the vowel, dB')
    under(t, Math.abs(bandDb(result, 0.5, 0.6, 5200, 7000) - bandDb(timbre, 0.5, 0.6, 5200, 7000)), 0.05, 'the top, dB')
    under(t, Math.abs(centsFrom(result, 0.6, 130)), 1, 'cents')
    under(t, Math.abs(rmsDb(result, 0.3, 0.9) - rmsDb(timbre, 0.3, 0.9)), 0.3, 'level, dB')
  })
}

t.test('the singers may be far apart in pitch', async (t) => {
  under(t, gapTo(soundOf(turn(sung(260, 'i'), sung(110, 'a'))), 260, 'a'), 1, 'from a lower singer, dB')
  under(t, gapTo(soundOf(turn(sung(110, 'i'), sung(220, 'a'))), 110, 'a'), 2.5, 'from a higher singer, dB')
})

t.test('a vowel turned into itself keeps its waveform, and so its phases', async (t) => {
  const timbre = sung(130, 'e')
  over(t, snrDb(turn(timbre, timbre).channels[0].subarray(7000, 19000), timbre.samples.subarray(7000, 19000)), 35, 'dB')
})

t.test('the edge suits the voice, can be set, and stays within both recordings', async (t) => {
  const [lowHz, highHz] = [110, 280].map((pitchHz) => turn(sung(pitchHz, 'i'), sung(pitchHz, 'a')).edgeHz)
  t.ok(lowHz > 3000 && highHz > 4000 && highHz > lowHz && highHz < 5100, `${lowHz} and ${highHz} Hz`)
  const timbre = sung(130, 'i'), result = soundOf(turn(timbre, sung(130, 'a'), 1400))
  under(
    t,
    Math.abs(bandDb(result, 0.5, 0.6, 2100, 3500) - bandDb(timbre, 0.5, 0.6, 2100, 3500)),
    0.05,
    'above a set edge, dB',
  )
  under(t, turn(timbre, sung(280, 'a', { sampleRateHz: 8000 })).edgeHz, 3500, 'Hz')
})

t.test('a pitch is held out of a glissando, with the timbre that it had there', async (t) => {
  const vowel = (seconds) => [700 - 200 * seconds, 1100 + 500 * seconds, 2600]
  const glide = takeOf(sung((seconds) => 110 * 2 ** (seconds / 2), vowel, { seconds: 2 })), pitchHz = 110 * Math.SQRT2
  const held = soundOf(holdPitch(glide, pitchHz, 1.5))
  t.equal(held.samples.length, 1.5 * held.sampleRateHz)
  under(t, Math.max(...[0.2, 1.3].map((seconds) => Math.abs(centsFrom(held, seconds, pitchHz)))), 1, 'cents')
  under(t, gapTo(held, pitchHz, vowel(1)), 1, 'from the vowel there, dB')
  under(t, Math.abs(rmsDb(held, 0.2, 1.3) + 20), 0.5, 'level, dB')
  t.throws(() => holdPitch(glide, 440, 1), /does not pass A4: it sings from A2 to A3/)
})

t.test('a held note keeps the breath of the glissando', async (t) => {
  const breathDb = (sound) =>
    [700, 1300, 1900, 2300, 2900].reduce((sum, hz) => sum + bandDb(sound, 0.3, 0.9, hz - 30, hz + 30) / 5, 0)
  const breathy = sung(200, 'a', { breathiness: 0.4 })
  under(t, Math.abs(breathDb(soundOf(holdPitch(takeOf(breathy), 200, 1.2))) - breathDb(breathy)), 3, 'dB')
})
