import t from 'tap'
import { sing } from '#src/voice/demo/singer.js'
import { between, frameAt, hear, largest, near, note, onsetsOf, over, under } from '#test/hearing.js'

const ROOM = { sampleRateHz: 24000, noiseDb: -80 }
const LONG_TAKE = { sampleRateHz: 8000, noiseDb: -85 }
const repeated = (count, every, make) => Array.from({ length: count }, (_, i) => make(0.3 + every * i, i))
const wave = (hz, seconds) => Math.sin(2 * Math.PI * hz * seconds)

t.test('each syllable has one onset', async (t) => {
  const cases = {
    'da-da-da': repeated(6, 0.25, (start) => note(start, 0.22, 147, { consonant: 'd' })),
    'eight a second': repeated(6, 0.125, (start, i) => note(start, 0.09, 262 + 30 * i, { consonant: 'b' })),
    'loud and soft in turn': repeated(6, 0.25, (start, i) =>
      note(start, 0.21, 196, { consonant: 'd', levelDb: i % 2 ? -28 : -14 }),
    ),
    'with no gap': [note(0.3, 1.5, 196, { levelDb: (seconds) => (seconds % 0.25 > 0.21 ? -32 : -20) })],
    'ma-ma-ma': [note(0.3, 1.5, 196, { vowel: (seconds) => (seconds % 0.25 > 0.18 ? [250, 1000, 2200] : 'a') })],
  }
  for (const [name, notes] of Object.entries(cases)) t.equal(onsetsOf(hear(sing(notes, ROOM))).length, 6, name)
})

t.test('one syllable has one onset, whatever is done within it', async (t) => {
  const cases = {
    vibrato: { pitchHz: (seconds) => 330 * 2 ** (wave(6, seconds) / 12) },
    'low vibrato': { pitchHz: (seconds) => 98 * 2 ** (wave(5, seconds) / 12), vowel: 'i' },
    tremolo: { levelDb: (seconds) => -20 + 3 * wave(6, seconds) },
    swell: { levelDb: (seconds) => -50 + 20 * seconds },
    'slow attack': { attackSeconds: 0.5 },
    glide: { pitchHz: (seconds) => 150 * 2 ** seconds },
    growl: { roughness: 0.6 },
    breath: { breathiness: 0.8 },
  }
  for (const [name, how] of Object.entries(cases))
    t.equal(onsetsOf(hear(sing([note(0.3, 2, 220, how)], ROOM))).length, 1, name)
})

t.test('the energy is the RMS level, without ripple', async (t) => {
  for (const hz of [82, 220, 880]) {
    const held = between(hear(sing([note(0.1, 0.4, hz, { levelDb: -23 })], ROOM)), 0.2, 0.45)
    under(t, largest(held.map(({ energyDb }) => Math.abs(energyDb + 23))), 0.5, `${hz} Hz, dB`)
  }
})

t.test('soft and loud are distinct in either order', async (t) => {
  for (const levels of [
    [-36, -12],
    [-12, -36],
  ]) {
    const frames = hear(
      sing(
        levels.map((levelDb, i) => note(0.5 + 2 * i, 1.5, 330, { levelDb })),
        LONG_TAKE,
      ),
    )
    for (const [i, levelDb] of levels.entries()) {
      const wanted = levelDb === -36 ? 0.2 : 0.95
      near(t, frameAt(frames, 1.5 + 2 * i).dynamics, wanted, 0.08, `${levelDb} dB`)
      near(t, frameAt(frames, 0.55 + 2 * i).expectedDynamics, wanted, 0.12, 'as foreseen after 50 ms')
    }
  }
})

t.test('the scale settles to a quiet microphone, and holds still within a note', async (t) => {
  const frames = hear(
    sing(
      [
        note(0.3, 5, 220, { levelDb: -48 }),
        ...repeated(80, 0.6, (start) => note(start + 5.2, 0.5, 220, { levelDb: -48 })),
      ],
      LONG_TAKE,
    ),
  )
  over(t, frameAt(frames, 0.5).dynamics, 0.15, 'at first')
  near(t, frameAt(frames, 5).dynamics, frameAt(frames, 0.5).dynamics, 0.005, 'at the end of the first note')
  over(t, frameAt(frames, 53.2).dynamics, 0.65, 'in the end')
})

t.test('after two phrases the gain hardly matters, and soft and loud are still apart', async (t) => {
  const dynamicsAt = (gainDb) => {
    const notes = repeated(10, 0.5, (start, i) => note(start, 0.4, 220, { levelDb: gainDb - (i % 2 ? 28 : 14) }))
    const frames = hear(sing(notes, { sampleRateHz: 8000, noiseDb: gainDb - 65 }))
    return [frameAt(frames, 4.5).dynamics, frameAt(frames, 5).dynamics]
  }
  const [loud, soft] = dynamicsAt(0)
  near(t, 34 * (loud - soft), 14, 1, 'from soft to loud, dB')
  for (const gainDb of [-12, -24]) {
    for (const [i, dynamics] of dynamicsAt(gainDb).entries()) {
      near(t, 34 * (dynamics - [loud, soft][i]), 0, 4, `recorded at ${gainDb} dB, dB`)
    }
  }
})

t.test('a minute of soft singing stays soft', async (t) => {
  const take = sing(
    repeated(102, 0.6, (start, i) => note(start, 0.5, 220, { levelDb: i < 2 ? -14 : -34 })),
    LONG_TAKE,
  )
  near(
    t,
    frameAt(hear(take, { singer: { noiseFloorDb: -80, softDb: -34, loudDb: -14 } }), 61.2).dynamics,
    0.15,
    0.02,
    'with a profile',
  )
  under(t, frameAt(hear(take), 61.2).dynamics, 0.45, 'without')
})

t.test('a consonant gives attack unvoiceness, and a voiced stop little', async (t) => {
  const unvoiceness = (consonant, vowel) =>
    onsetsOf(hear(sing([note(0.4, 0.3, 147, { consonant, vowel })], { noiseDb: -70 })))[0].attackUnvoiceness
  for (const vowel of ['a', 'i']) {
    for (const consonant of [undefined, 'b']) under(t, unvoiceness(consonant, vowel), 0.1, `${consonant ?? ''}${vowel}`)
    under(t, unvoiceness('d', vowel), 0.4, `d${vowel}`)
    for (const consonant of ['p', 't', 'ts']) over(t, unvoiceness(consonant, vowel), 0.75, `${consonant}${vowel}`)
  }
})

t.test('a step is sharp, and a swell is not', async (t) => {
  const sharpness = (attackSeconds) =>
    onsetsOf(hear(sing([note(0.1, 0.3, 220), note(1, 0.6, 220, { attackSeconds })], { noiseDb: -70 })))[1]
      .attackSharpness
  over(t, sharpness(0.003), 0.9, 'step')
  under(t, sharpness(0.3), 0.3, 'swell')
})
