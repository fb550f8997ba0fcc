import t from 'tap'
import { sing } from '#src/voice/demo/singer.js'

const RATE = 16000
const held = (note) =>
  sing([{ startSeconds: 0.25, endSeconds: 1, pitchHz: 100, ...note }], { sampleRateHz: RATE }).samples
const middle = (samples) => samples.subarray(0.375 * RATE, 0.875 * RATE)
const rmsDb = (samples) => 10 * Math.log10(samples.reduce((sum, value) => sum + value ** 2, 0) / samples.length)

function toneDb(samples, hz) {
  const sum = (wave) =>
    middle(samples).reduce((total, value, n) => total + value * wave((2 * Math.PI * hz * n) / RATE), 0)
  return 20 * Math.log10(Math.hypot(sum(Math.cos), sum(Math.sin)))
}

t.test('the level is as asked, whatever the vowel, pitch or breath', async (t) => {
  for (const note of [{}, { vowel: 'i' }, { vowel: 'u', pitchHz: 880 }, { breathiness: 1 }, { tiltDbPerOctave: 4 }]) {
    t.ok(Math.abs(rmsDb(middle(held({ ...note, levelDb: -30 }))) + 30) < 0.2, JSON.stringify(note))
  }
})

t.test('the harmonics peak at the formants, and follow the tilt', async (t) => {
  const samples = held({ vowel: [600, 1500, 2600] })
  for (const hz of [600, 1500, 2600]) {
    t.ok(toneDb(samples, hz) > Math.max(toneDb(samples, hz - 100), toneDb(samples, hz + 100)))
  }
  const slopeDb = (samples) => toneDb(samples, 4000) - toneDb(samples, 1000)
  t.ok(Math.abs(slopeDb(held({ tiltDbPerOctave: 3 })) - slopeDb(held({})) - 6) < 0.2)
})

t.test('only roughness and breath put anything between the harmonics', async (t) => {
  const betweenDb = (note, hz) => toneDb(held(note), hz) - toneDb(held(note), 700)
  t.ok(betweenDb({}, 750) < -80)
  t.ok(betweenDb({ roughness: 1 }, 750) > -35)
  t.ok(betweenDb({ breathiness: 1 }, 2250) > -50)
})

t.test('a consonant comes before the voice, and the same seed gives the same sound', async (t) => {
  const before = (note) => rmsDb(held(note).subarray(0.2 * RATE, 0.25 * RATE))
  t.equal(before({}), -Infinity)
  t.ok(before({ consonant: 'ts' }) > before({ consonant: 'b' }) + 15)
  t.equal(before({ consonant: 's' }), before({ consonant: 's' }))
})
