import t from 'tap'
import { mean } from '#src/dsp/math.js'
import { VOWELS, sing } from '#src/voice/demo/singer.js'
import { between, changed, hear, largest, near, note, over, under } from '#test/hearing.js'

const ROOM = { sampleRateHz: 24000, noiseDb: -80 }
const held = (how, hz = 131) => between(hear(sing([note(0.1, 0.9, hz, how)], ROOM)), 0.5, 0.95)
const meanOf = (frames, field) => mean(frames.map((frame) => frame[field]))

/** The last frame of a tone whose harmonics have these peak levels. */
function hearTone(hz, levelDbAt, sampleRateHz) {
  const gains = Array.from(
    { length: Math.floor(Math.min(8000, 0.45 * sampleRateHz) / hz) },
    (_, k) => 10 ** (levelDbAt((k + 1) * hz) / 20),
  )
  const sample = (_, seconds) =>
    gains.reduce((sum, gain, k) => sum + gain * Math.sin(2 * Math.PI * (k + 1) * hz * seconds + k * k), 0)
  return hear(changed(sing([], { sampleRateHz, seconds: 0.25 }), sample)).at(-1)
}

t.test('harmonics are measured up to 8 kHz', async (t) => {
  const levelDbAt = (hz) => -24 - hz / 250 + 6 * Math.cos(hz / 200)
  for (const [hz, sampleRateHz] of [
    [70, 48000],
    [147, 44100],
    [311, 96000],
    [930, 22050],
  ]) {
    const { harmonicsDb, harmonicCount, harmonicsPitchHz } = hearTone(hz, levelDbAt, sampleRateHz)
    t.equal(harmonicCount, Math.floor(8000 / hz))
    near(t, harmonicsPitchHz, hz, hz / 500, 'the pitch')
    under(
      t,
      largest(Array.from(harmonicsDb, (db, k) => Math.abs(db - levelDbAt((k + 1) * hz)))),
      1.5,
      `${hz} Hz, worst dB`,
    )
  }
})

t.test('the excitation curve is recovered', async (t) => {
  for (const [gainDb, depthDb, slope] of [
    [-20, 50, -0.0004],
    [-30, 35, -0.0008],
    [-25, 70, -0.00015],
  ]) {
    const frame = hearTone(131, (hz) => gainDb + depthDb * Math.expm1(slope * hz), 48000)
    near(t, frame.excitationGainDb, gainDb, 1.5, 'gain')
    near(t, frame.excitationDepthDb, depthDb, 0.1 * depthDb, 'depth')
    near(t, frame.excitationSlope / slope, 1, 0.15, 'slope, as a share')
  }
})

t.test('the formants are those of the vowel', async (t) => {
  for (const [vowel, [f1Hz, f2Hz]] of Object.entries(VOWELS)) {
    const frames = held({ vowel }, 110)
    near(t, meanOf(frames, 'f1Hz') / f1Hz, 1, 0.12, `F1 of ${vowel}, as a share`)
    near(t, meanOf(frames, 'f2Hz') / f2Hz, 1, 0.08, `F2 of ${vowel}, as a share`)
  }
})

t.test('a pressed voice is brighter than a dull one', async (t) => {
  const [dull, ordinary, pressed] = [-4, 0, 4].map((tiltDbPerOctave) => meanOf(held({ tiltDbPerOctave }), 'brightness'))
  over(t, ordinary - dull, 0.3, 'ordinary over dull')
  over(t, pressed - ordinary, 0.3, 'pressed over ordinary')
})

t.test('breath and growl are told from a clear voice, and from each other', async (t) => {
  for (const hz of [110, 220, 392]) {
    const vibrato = held({ pitchHz: (seconds) => hz * 2 ** (Math.sin(35 * seconds) / 20) })
    const [breathy, rough] = [
      held({ breathiness: 0.8 }, hz),
      held({ roughness: (seconds) => (seconds > 0.1 ? 0.8 : 0) }, hz),
    ]
    for (const field of ['breathiness', 'roughness'])
      under(t, meanOf(vibrato, field), 0.15, `${field} of a vibrato at ${hz} Hz`)
    over(t, meanOf(breathy, 'breathiness'), 0.6, 'breathiness of a breathy note')
    under(t, meanOf(breathy, 'roughness'), 0.25, 'its roughness')
    over(t, meanOf(rough, 'roughness'), 0.5, 'roughness of a growl')
    under(t, meanOf(rough, 'breathiness'), 0.5, 'its breathiness')
  }
})
