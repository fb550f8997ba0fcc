import fc from 'fast-check'
import t from 'tap'
import { sing } from '#src/voice/demo/singer.js'
import { FrameReader } from '#src/voice/frame-reader.js'
import {
  between, cents, changed, hear, largest, near, noiseSource, note, onsetsOf, setupOf, under,
} from '#test/hearing.js'

const phrase = sing([note(0.1, 0.3, 147, { consonant: 'ts' }), note(0.5, 0.3, 392, { vowel: 'i', levelDb: -30 })], {
  sampleRateHz: 44100,
  noiseDb: -70,
})

function framesInBlocks({ samples, sampleRateHz }, blockSamples) {
  const [reader, frames] = [new FrameReader(sampleRateHz, setupOf()), []]
  for (let from = 0; from < samples.length; from += blockSamples) {
    reader.read(samples.subarray(from, from + blockSamples), (frame) => frames.push(JSON.stringify(frame)))
  }
  return frames.join('\n')
}

t.test('frames do not depend on the blocks', async (t) => {
  const whole = framesInBlocks(phrase, phrase.samples.length)
  for (const blockSamples of [1, 77, 128]) {
    t.ok(framesInBlocks(phrase, blockSamples) === whole, `blocks of ${blockSamples}`)
  }
})

t.test('a frame uses no sample after the one that it names', async (t) => {
  const frames = hear(phrase),
    index = frames.findIndex(({ onset }) => onset)
  const cut = hear({
    ...phrase,
    samples: phrase.samples.subarray(0, Math.round(frames[index].knownAtSeconds * 44100) + 1),
  })
  t.same(cut.at(-1), frames[index])
  under(t, 1000 * (frames[index].knownAtSeconds - frames[index].timeSeconds), 12, 'the delay, ms')
})

t.test('samples that are not numbers do no harm', async (t) => {
  const samples = phrase.samples.slice()
  for (const [seconds, fault] of [
    [0, NaN],
    [0.2, NaN],
    [0.25, Infinity],
    [0.3, -1e30],
    [0.45, -Infinity],
  ])
    samples[Math.round(seconds * 44100)] = fault
  const frames = hear({ ...phrase, samples })
  t.equal(onsetsOf(frames).length, 2)
  under(t, largest(between(frames, 0.15, 0.35).map(({ promptPitchHz }) => cents(promptPitchHz, 147))), 5, 'cents')
})

const RANGES = {
  periodicity: [0, 1],
  dynamics: [-20, 1],
  expectedDynamics: [0, 1],
  attackSharpness: [0, 1],
  attackUnvoiceness: [0, 1],
  breathiness: [0, 1],
  roughness: [0, 1],
  brightness: [-1, 1],
  f1Hz: [0, 1400],
  f2Hz: [0, 3300],
  harmonicCount: [0, 128],
}
const isPitch = (hz) => hz === 0 || (hz > 55 && hz < 4500)
const isSound = (frame) =>
  Object.values(frame).every((value) => typeof value !== 'number' || Number.isFinite(value)) &&
  frame.harmonicsDb.every(Number.isFinite) &&
  isPitch(frame.pitchHz) &&
  isPitch(frame.promptPitchHz) &&
  (!frame.onset || frame.promptPitchHz > 0) &&
  Object.entries(RANGES).every(([field, [lowest, highest]]) => frame[field] >= lowest && frame[field] <= highest)

t.test('every field is finite and in range, whatever comes in', async (t) => {
  const part = fc.record({
    shape: fc.constantFrom('sine', 'square', 'noise', 'silence', 'fault'),
    octave: fc.integer({ min: 40, max: 125 }),
    glide: fc.integer({ min: -40, max: 40 }),
    levelDb: fc.integer({ min: -130, max: 23 }),
  })
  const noise = noiseSource(0)
  const { failed, counterexample } = fc.check(
    fc.property(
      fc.constantFrom(8000, 11025, 48000),
      fc.array(part, { minLength: 1, maxLength: 6 }),
      (sampleRateHz, parts) => {
        let phase = 0
        return hear(
          changed(sing([], { sampleRateHz, seconds: 0.1 * parts.length }), (_, seconds) => {
            const { shape, octave, glide, levelDb } = parts[Math.floor(10 * seconds)]
            phase += (2 * Math.PI * 2 ** (octave / 10 + glide * (seconds % 0.1))) / sampleRateHz
            return (
              10 ** (levelDb / 20) *
              { sine: Math.sin(phase), square: Math.sign(Math.sin(phase)), noise: noise(), silence: 0, fault: NaN }[
                shape
              ]
            )
          }),
        ).every(isSound)
      },
    ),
    { seed: 1, numRuns: 300 },
  )
  t.notOk(failed, JSON.stringify(counterexample))
})

t.test('the same phrase is heard alike after twenty minutes', async (t) => {
  const { samples, sampleRateHz } = sing(
    [note(0.3, 0.4, 147, { levelDb: -14 }), note(0.9, 0.4, 220, { levelDb: -26 })],
    { sampleRateHz: 8000, seconds: 4.2, noiseDb: -70 },
  )
  const reader = new FrameReader(sampleRateHz, setupOf()),
    rounds = Math.ceil(1200 / 4.2),
    kept = []
  let onsets = 0,
    clockSeconds = 0
  for (let round = 0; round < rounds; round++) {
    reader.read(samples, (frame) => {
      clockSeconds = frame.knownAtSeconds
      if (frame.onset) onsets++
      if (Math.abs(frame.knownAtSeconds - 4.2 * round - 1.1) < reader.hopSeconds / 2) kept[round] = { ...frame }
    })
  }
  t.equal(onsets, 2 * rounds)
  for (const field of ['promptPitchHz', 'energyDb', 'gateDb', 'dynamics', 'f1Hz'])
    near(t, kept.at(-1)[field], kept[100][field], field === 'f1Hz' ? 2 : 0.02, field)
  near(t, clockSeconds, 4.2 * rounds, 0.001, 'the clock')
})
