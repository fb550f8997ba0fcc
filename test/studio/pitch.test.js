import t from 'tap'
import { copyPadded } from '#src/dsp/sound.js'
import { Random } from '#src/dsp/random.js'
import { HarmonicPart } from '#src/studio/voice/harmonic-part.js'
import { sing } from '#src/voice/demo/singer.js'
import { rmsDb } from '#test/listen.js'
import { sung, takeOf, under } from '#test/takes.js'

const vibrato = (hz) => (seconds) => hz * 2 ** (((hz < 60 ? 0.15 : 0.5) / 12) * Math.sin(2 * Math.PI * 5.5 * seconds))

t.test('the track follows vibrato from a bass guitar to a soprano', async (t) => {
  for (const hz of [45, 110, 330, 1000]) {
    const { pitchHz } = takeOf(sung(vibrato(hz), 'a'))
    const cents = [...pitchHz.subarray(30, 90)].map((found, i) =>
      Math.abs(1200 * Math.log2(found / vibrato(hz)(0.1 + i / 100))))
    under(t, Math.max(...cents), 8, `cents at ${hz} Hz`)
  }
})

t.test('between two notes the pitch is unvoiced, and leads from one to the other', async (t) => {
  const notes = [
    { startSeconds: 0.1, endSeconds: 0.4, pitchHz: 120 },
    { startSeconds: 0.8, endSeconds: 1.1, pitchHz: 300, consonant: 's' },
  ]
  const { pitchHz, voiced } = takeOf(sing(notes, { noiseDb: -60 }))
  t.same([voiced[25], voiced[60], voiced[75], voiced[95]], [1, 0, 0, 1])
  t.ok(pitchHz.every((hz) => hz > 115 && hz < 310))
})

t.test('a note that hovers at the edge of hearing has a pitch in every frame', async (t) => {
  const note = sing([{ startSeconds: 0, endSeconds: 4, pitchHz: 200 }], { noiseDb: -90 })
  const gainDb = (seconds) => (seconds < 1 ? 0 : -30 - 2 * seconds + 2 * Math.sin(2 * Math.PI * 23 * seconds))
  const samples = note.samples.map((sample, n) => sample * 10 ** (gainDb(n / note.sampleRateHz) / 20))
  const { pitchHz, voiced, levelDb, loudDb } = takeOf({ ...note, samples })
  t.ok(voiced.some((isVoiced, frame) => isVoiced && levelDb[frame] < loudDb - 35), 'some faint frames count as voiced')
  t.ok(pitchHz.every((hz) => hz > 180 && hz < 220))
})

t.test('noise has no pitch, even on a constant offset', async (t) => {
  const random = new Random(), samples = Float32Array.from({ length: 16000 }, () => 0.4 + 0.1 * random.nextSigned())
  t.notOk(takeOf({ samples, sampleRateHz: 16000 }).voiced.includes(1))
})

function harmonicPart(samples, take) {
  const part = new HarmonicPart(take, (from, into) => copyPadded(samples, from, into, 0, into.length), 3000)
  return samples.map((_, n) => {
    part.cover(n, n + 1000)
    return part.harmonic[n - part.start]
  })
}

t.test('the comb leaves little of a clear voice in the residual, under vibrato too', async (t) => {
  const sound = sung(vibrato(140), 'e', { sampleRateHz: 44100 }), part = harmonicPart(sound.samples, takeOf(sound))
  const residual = { ...sound, samples: part.map((sample, n) => sound.samples[n] - sample) }
  under(t, rmsDb(residual, 0.3, 0.9) - rmsDb(sound, 0.3, 0.9), -25, 'dB')
})

t.test('the comb agrees with a plain one, across its chunks', async (t) => {
  const signal = (n) => Math.sin(0.3 * n) + Math.sin(0.011 * n), period = 8000 / 130
  const part = harmonicPart(Float32Array.from({ length: 70000 }, (_, n) =>
    signal(n)), { sampleRateHz: 8000, pitchHz: Float32Array.of(130) })
  const plain = (n) => [1, 3, 4, 3, 1].reduce((sum, weight, i) => sum + (weight / 12) * signal(n + (i - 2) * period), 0)
  under(
    t,
    part.subarray(200, -200).reduce((most, sample, n) => Math.max(most, Math.abs(sample - plain(n + 200))), 0),
    0.01,
    'largest gap',
  )
})
