import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { flowMethod, lsfMethod, spectrogramMethod } from '#src/studio/morph/methods.js'
import { morph } from '#src/studio/morph/morph.js'
import { flowSettings } from '#src/studio/settings.js'
import { analyzeTake } from '#src/studio/take.js'
import { snrDb } from '#test/audio.js'
import { centsFrom, partialDb, rmsDb, stretch } from '#test/listen.js'
import { gathered, harmonicsDb, over, soundOf, sung, takeOf, under } from '#test/takes.js'
import { shapeGapDb } from '#test/tract.js'

const morphed = (first, second, pass, method = spectrogramMethod()) =>
  soundOf(gathered(morph(takeOf(first), takeOf(second), { passes: [pass], alignment: 'timbre', method })))
const HALFWAY = [0.5, 0.5]
const low = sung(140, 'a', { consonant: 't' }), high = sung(224, 'e', { seconds: 1.6, levelDb: -32 })

function noise(seconds, seed) {
  const random = new Random(seed)
  const samples = Float32Array.from({ length: 22050 * seconds }, () => 0.1 * random.nextSigned())
  return { samples, sampleRateHz: 22050 }
}

t.test('the two ends are the two sounds, sample for sample', async (t) => {
  for (const [sound, amount] of [[low, 0], [high, 1]]) {
    const { samples } = morphed(low, high, [amount, amount])
    t.equal(samples.length, sound.samples.length)
    over(t, snrDb(samples, sound.samples), 50, `dB at ${amount}`)
  }
})

t.test('halfway there is one clear pitch, and length and level are halfway too', async (t) => {
  const result = morphed(low, high, HALFWAY)
  const hz = Math.sqrt(140 * 224)
  const at = (partialHz) => partialDb(result, 0.6, 0.9, partialHz)
  under(t, Math.max(...[0.4, 0.8, 1.2].map((seconds) => Math.abs(centsFrom(result, seconds, hz)))), 3, 'cents')
  over(t, at(hz) - Math.max(at(140), at(224)), 40, "over the sources' pitches, dB")
  over(t, at(10 * hz) - at(10.5 * hz), 30, 'a high harmonic over the valley beside it, dB')
  under(t, Math.abs(result.samples.length / result.sampleRateHz - 1.6), 0.001, 'length, s')
  under(t, Math.abs(rmsDb(result, 0.4, 1.2) + 26), 0.5, 'level, dB')
})

t.test('formants stay where they are while the pitch moves', async (t) => {
  const result = morphed(sung(100, 'e'), sung(225, 'e'), HALFWAY)
  under(t, shapeGapDb(harmonicsDb(result, 150, 4000), harmonicsDb(sung(150, 'e'), 150, 4000)), 2.5, 'dB')
})

t.test('a sweep glides from one pitch to the other, with no dip on the way', async (t) => {
  const result = morphed(sung(140, 'a', { seconds: 2 }), sung(224, 'e', { seconds: 2 }), [0, 1])
  const times = Array.from({ length: 90 }, (_, i) => 0.3 + 0.02 * i)
  const worst = (missAt) => Math.max(...times.map((seconds) => Math.abs(missAt(seconds))))
  under(t, worst((seconds) => centsFrom(result, seconds, 140 * 1.6 ** (seconds / 2.4))), 10, 'cents')
  under(t, worst((seconds) => rmsDb(result, seconds - 0.02, seconds + 0.02) + 20), 1, 'dB')
})

t.test('flow and lsf move a formant, where the spectrogram method crossfades', async (t) => {
  const corpus = [takeOf(sung(100, (seconds) => [500, 1100 + 400 * seconds, 2600], { seconds: 2 }))]
  const standsOutDb = (method) => {
    const result = morphed(sung(100, [500, 1200, 2600]), sung(100, [500, 1800, 2600]), HALFWAY, method)
    return partialDb(result, 0.5, 0.7, 1500) - Math.max(
      partialDb(result, 0.5, 0.7, 1200), partialDb(result, 0.5, 0.7, 1800),
    )
  }
  under(t, standsOutDb(spectrogramMethod()), 0, 'spectrogram')
  over(t, standsOutDb(lsfMethod()), 6, 'lsf')
  over(t, standsOutDb(flowMethod(corpus, flowSettings.parse({}))), 6, 'flow')
  over(
    t, standsOutDb(flowMethod(corpus, flowSettings.parse({ envelope: 'cepstral' }))), 3, 'flow on cepstral envelopes',
  )
})

t.test('a sound on the left moves toward one in the middle', async (t) => {
  const left = analyzeTake('left.wav', { ...low, channels: [low.samples, new Float32Array(low.samples.length)] })
  const [atStart, halfway, atEnd] = [0.1, 0.5, 1].map((amount) => {
    const result = gathered(morph(
      left, takeOf(high), { passes: [[amount, amount]], alignment: 'timbre', method: spectrogramMethod() },
    ))
    return rmsDb(soundOf(result, 0), 0.4, 0.9) - rmsDb(soundOf(result, 1), 0.4, 0.9)
  })
  t.ok(atStart > 20 && halfway > 5 && halfway < 10 && Math.abs(atEnd) < 0.01, `${atStart}, ${halfway} and ${atEnd} dB`)
})

t.test('stretched noise keeps its level, and does not hum', async (t) => {
  const result = morphed(noise(1, 1), noise(3, 2), HALFWAY), part = stretch(result, 0.3, 1.3)
  const correlation = (lag) => part.subarray(lag).reduce((sum, sample, n) => sum + sample * part[n], 0)
  under(
    t,
    Math.max(...Array.from({ length: 400 }, (_, i) => correlation(20 + i))) / correlation(0),
    0.08,
    'likeness to itself',
  )
  under(t, Math.abs(rmsDb(result, 0.3, 1.7) - rmsDb(noise(1, 1), 0, 1)), 1, 'dB')
})

t.test('against noise, a note keeps its pitch', async (t) => {
  under(t, Math.abs(centsFrom(morphed(noise(1, 1), high, HALFWAY), 0.75, 224, 40)), 5, 'cents')
})

t.test('three samples, or digital silence around a click, give finite sound', async (t) => {
  const click = { samples: new Float32Array(9000).fill(0.5, 4000, 4002), sampleRateHz: 8000 }
  for (const odd of [click, { samples: Float32Array.of(0.5, -0.5, 0.5), sampleRateHz: 16000 }]) {
    for (const method of [spectrogramMethod(), lsfMethod(), flowMethod([takeOf(odd)], flowSettings.parse({}))]) {
      t.ok(morphed(odd, low, [0, 1], method).samples.every((sample) => Math.abs(sample) < 1))
    }
  }
})
