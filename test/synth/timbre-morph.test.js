import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { MORPH_METHODS } from '#src/envelope/interpolator.js'
import { SungLine } from '#src/player/sung-line.js'
import { TimbreMorph } from '#src/synth/timbre-morph.js'
import { VoiceFrame } from '#src/voice/frame.js'
import { setupOf } from '#test/setup.js'
import { shapeGapDb, tractDb, tractHarmonics } from '#test/tract.js'

const VOWEL = [500, 1600, 2600]
const BASS = {pitchHz: 41.2, levelsDb: Float32Array.from({ length: 255 }, (_, k) =>
  -20 - 0.3 * k + 5 * Math.sin(0.9 * k))}
const HORN = { pitchHz: 440, levelsDb: Float32Array.from({ length: 45 }, (_, k) => -25 - 2 * Math.abs(k - 2)) }

function voiceOf(pitchHz, levelsDb, changes) {
  const measured = { promptPitchHz: pitchHz, periodicity: 1, harmonicsPitchHz: pitchHz, harmonicCount: levelsDb.length }
  const voice = Object.assign(new VoiceFrame(), measured, changes)
  voice.harmonicsDb.set(levelsDb)
  return voice
}

/** The instrument's levels after each of `calls` calls. */
function play({ pitchHz, levelsDb }, calls, settingsAt) {
  const morph = new TimbreMorph(), line = new SungLine(0.005, setupOf({ octave: 0 }).player)
  return Array.from({ length: calls }, (_, call) => {
    const levels = levelsDb.slice(), { voice, amount, method } = settingsAt(call)
    morph.process(levels, levels.length, pitchHz, amount)
    line.measureTimbre(voice)
    morph.study(line.timbre, MORPH_METHODS.indexOf(method))
    return levels
  })
}

const voice = voiceOf(110, tractHarmonics(110, VOWEL))
const settled = (instrument, amount, method) => play(instrument, 60, () => ({ voice, amount, method })).at(-1)
const powerDb = (levelsDb) => 10 * Math.log10(levelsDb.reduce((sum, db) => sum + 10 ** (db / 10), 0))
const largestGap = (a, b) => Math.max(...a.map((db, k) => Math.abs(db - b[k])))
const largestStep = (frames) => Math.max(...frames.slice(1).map((levels, i) => shapeGapDb(levels, frames[i])))

for (const method of MORPH_METHODS) {
  for (const instrument of [BASS, HORN]) {
    const { pitchHz, levelsDb } = instrument
    t.test(`${method} at ${pitchHz} Hz: from the instrument to the voice, at one power`, async (t) => {
      t.same(settled(instrument, 0, method), levelsDb)
      t.ok(largestGap(settled(instrument, 0.001, method), levelsDb) < 0.2)
      const band = (levels) => levels.subarray(Math.floor(110 / pitchHz), Math.floor(7500 / pitchHz))
      const tract = levelsDb.map((_, k) => tractDb((k + 1) * pitchHz, VOWEL))
      t.ok(shapeGapDb(band(settled(instrument, 1, method)), band(tract)) < 0.6)
      for (const amount of [0.3, 0.7, 1]) {
        t.ok(Math.abs(powerDb(settled(instrument, amount, method)) - powerDb(levelsDb)) < 0.01)
      }
      t.ok(
        largestStep(play(instrument, 400, (call) => ({ voice, amount: call / 399, method }))) < 0.2,
        'a two-second slide is smooth',
      )
    })
  }

  t.test(`${method}: jitter in the measured harmonics is smoothed away`, async (t) => {
    const random = new Random(3)
    const jittery = () => voiceOf(110, tractHarmonics(110, VOWEL).map((db) => db + 3 * random.nextSigned()))
    t.ok(largestStep(play(HORN, 300, () => ({ voice: jittery(), amount: 0.5, method })).slice(40)) < 0.6)
  })
}

t.test('lsf and flow move a formant, where linear only crossfades', async (t) => {
  const instrument = { pitchHz: 100, levelsDb: tractHarmonics(100, [500, 1200, 2600]) }
  const standsOutDb = (method) => {
    const levels = settled(instrument, 0.5, method)
    return levels[13] - Math.max(levels[11], levels[15])
  }
  t.ok(standsOutDb('linear') < 0)
  t.ok(standsOutDb('lsf') > 6)
  t.ok(standsOutDb('flow') > 6)
})

t.test('the voice becoming known, or a change of method, makes no jump', async (t) => {
  const frames = play(
    HORN,
    200,
    (call) => ({ voice: call < 20 ? new VoiceFrame() : voice, amount: 0.5, method: call < 100 ? 'linear' : 'lsf' }),
  )
  t.same(frames[19], HORN.levelsDb)
  t.ok(largestStep(frames) < 0.35 * shapeGapDb(frames[0], frames[99]))
})

const HISS_DB = new Float32Array(70).fill(-50)
const vowelThen = (next, calls) => play(HORN, 100 + calls, (call) => ({
  voice: call < 100 ? voice : next, amount: 1, method: 'linear',
})).slice(99)
const movedDb = (frames) => shapeGapDb(frames[0], frames.at(-1))

t.test('the vowel is kept as it dies into a hiss, and through the rest after it', async (t) => {
  const wholeWayDb = movedDb(vowelThen(voiceOf(110, HISS_DB), 100))
  t.ok(wholeWayDb > 5)
  t.ok(movedDb(vowelThen(voiceOf(110, HISS_DB, { periodicity: 0.8 }), 6)) < 0.1 * wholeWayDb)
  t.ok(movedDb(vowelThen(voiceOf(110, HISS_DB, { promptPitchHz: 0 }), 100)) < 0.01, 'in the rest')
  t.ok(movedDb(vowelThen(voiceOf(110, HISS_DB, { knownAtSeconds: 0.1 }), 100)) < 0.01, 'until it is measured again')
})

t.test('a voice that stays rough is followed all the same', async (t) => {
  const [clear, rough] = [1, 0.7].map((periodicity) => vowelThen(voiceOf(110, HISS_DB, { periodicity }), 120).at(-1))
  t.ok(shapeGapDb(clear, rough) < 0.5)
})
