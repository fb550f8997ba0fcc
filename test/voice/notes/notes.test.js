// Which notes come out of the kinds of singing that go wrong in voice to MIDI, from a whole take and live.
import t from 'tap'
import { mean, share } from '#src/dsp/math.js'
import { keyToHz } from '#src/dsp/units.js'
import { DEMO_SCORE, demoVoice } from '#src/voice/demo/phrase.js'
import { VOWELS } from '#src/voice/demo/singer.js'
import { MODES, START_SECONDS, heard, keysOf, oneBreath, steps, syllables, voiceOf } from '#test/midi.js'

const SCALE = [60, 62, 64, 65, 67]
const HUM = [250, 1000, 2200]
const vibrato = (seconds, depth) => depth * Math.sin(2 * Math.PI * 5.5 * seconds)
const between = (from, to, part) => from.map((hz, i) => hz + part * (to[i] - hz))
/** 1 for the last 90 ms of every 300, with edges of 20 ms. */
const closure = (seconds) => share(seconds % 0.3, 0.19, 0.21) - share(seconds % 0.3, 0.28, 0.3)

const PHRASES = [
  ['a bass and a soprano', syllables([38, 43, 79, 84], { everySeconds: 0.7, gapSeconds: 0.35 }), [38, 43, 79, 84]],
  [
    'da-da-da on one key',
    syllables([57, 57, 57, 57], { everySeconds: 0.2, gapSeconds: 0.03, each: { consonant: 'd' } }),
    [57, 57, 57, 57],
  ],
  [
    'ma-ma-ma, with no break in the voice',
    oneBreath(1.1, () => 55, {
      vowel: (s) => between(VOWELS.a, HUM, closure(s)),
      levelDb: (s) => -20 - 3 * closure(s),
    }),
    [55, 55, 55, 55],
  ],
  [
    'ba-du-ba-di at eight notes a second',
    syllables([...SCALE, 65, 64, 62], {
      everySeconds: 0.125,
      gapSeconds: 0.03,
      each: (i) => ({ consonant: 'bd'[i % 2], vowel: 'auai'[i % 4] }),
    }),
    [...SCALE, 65, 64, 62],
  ],
  [
    'a ghost note between two accents',
    syllables([60, 57, 60], { everySeconds: 0.3, gapSeconds: 0.1, each: (i) => ({ levelDb: i === 1 ? -28 : -16 }) }),
    [60, 57, 60],
  ],
  [
    'long consonants',
    syllables(SCALE, { gapSeconds: 0.12, each: (i) => ({ consonant: ['s', 'sh', 'ts', 'h', 'k'][i] }) }),
    SCALE,
  ],
  ['a melisma', oneBreath(1.25, steps(SCALE, 0.25)), SCALE],
  ['a quick chromatic melisma', oneBreath(0.9, steps([64, 63, 62, 61, 60], 0.18)), [64, 63, 62, 61, 60]],
  ['a melisma with vibrato', oneBreath(2, (s) => steps([57, 60, 62, 57], 0.5)(s) + vibrato(s, 0.35)), [57, 60, 62, 57]],
  ['slurred leaps of a fifth and an octave', oneBreath(1.6, steps([55, 62, 50, 62], 0.4, 0.1)), [55, 62, 50, 62]],
  ['wide vibrato', oneBreath(2, (s) => 64 + vibrato(s, 0.9 * share(s, 0, 0.4))), [64]],
  ['a note that sags', oneBreath(2, (s) => 60 - 0.3 * s), [60]],
  ['a crescendo and a diminuendo', oneBreath(2, () => 60, { levelDb: (s) => -14 - 24 * Math.abs(s - 1) }), [60]],
  ['tremolo', oneBreath(1.5, () => 60, { levelDb: (s) => -20 + vibrato(s, 1.5) }), [60]],
  [
    'a vowel that closes to a hum',
    oneBreath(1.2, () => 57, { vowel: (s) => between(VOWELS.a, HUM, share(s, 0.5, 0.6)) }),
    [57],
  ],
  ['a breathy voice', syllables(SCALE, { each: { breathiness: 0.8 } }), SCALE],
  ['a growl', syllables([55, 57, 60], { everySeconds: 0.7, each: { roughness: 0.5 } }), [55, 57, 60]],
  ['a hummed tune', syllables(SCALE, { each: { vowel: HUM } }), SCALE],
  ['a short fall at the end', oneBreath(0.7, (s) => 62 - 3 * share(s, 0.6, 0.7) ** 2), [62]],
]

for (const [name, notes, keys] of PHRASES) {
  t.test(name, async (t) => {
    const voice = voiceOf(notes)
    for (const [mode, options] of MODES) t.same(keysOf(await heard(voice, options)), keys, mode)
  })
}

t.test('a scoop makes no extra note, and the bend lands on the sung pitch', async (t) => {
  for (const [depth, seconds] of [
    [1, 0.08],
    [2, 0.15],
    [3, 0.08],
    [-1.5, 0.1],
  ]) {
    const voice = voiceOf(oneBreath(0.7, (s) => 62 - depth * (1 - share(s, 0, seconds)) ** 2))
    t.same(keysOf(await heard(voice)), [62], `whole take, from ${depth} under`)
    const live = await heard(voice, { asLive: true })
    t.equal(live.notes.length, 1, `live, from ${depth} under`)
    t.ok(Math.abs(live.pitchAt(0.8) - 62) < 0.05)
  }
})

t.test('where no bend can mend it, a live key that a slow scoop got wrong is replaced once', async (t) => {
  const voice = voiceOf(
    oneBreath(1.2, (s) => 62 - 1.8 * (1 - share(s, 0.05, 0.17)) + vibrato(s, 0.4 * share(s, 0.3, 0.5))),
  )
  for (const options of [{ midiProfile: 'plain' }, { key: 'C' }]) {
    t.same(keysOf(await heard(voice, { ...options, asLive: true })), [60, 62])
  }
})

t.test('a singer between the notes of a chord stays on one of them', async (t) => {
  const voice = voiceOf(oneBreath(1.5, (s) => 69.4 + vibrato(s, 0.4)))
  for (const [mode, options] of MODES) {
    t.match(keysOf(await heard(voice, { ...options, chord: 'C' })).join(), /^(67|72)$/, mode)
  }
})

t.test('a slur that a chord brings back to the same key is tied', async (t) => {
  const voice = voiceOf(oneBreath(1.2, steps([67, 69, 72], 0.4)))
  for (const [mode, options] of MODES) t.same(keysOf(await heard(voice, { ...options, chord: 'C' })), [67, 72], mode)
})

t.test('the demo phrase comes out note for note', async (t) => {
  const voice = demoVoice(16000)
  const keys = DEMO_SCORE.flatMap((syllable) => syllable.keys)
  t.same(keysOf(await heard(voice)), keys)
  t.equal((await heard(voice, { asLive: true })).notes.length, keys.length)
})

t.test('a clip cut from the middle of singing keeps its notes', async (t) => {
  const { samples, sampleRateHz } = voiceOf(oneBreath(1.5, steps([64, 61], 0.75), { levelDb: -12 }))
  for (const [fromSeconds, toSeconds, keys] of [[0.5, 0.7, [64]], [0.8, 1.3, [64, 61]], [1.2, 1.7, [61]]]) {
    const clip = { samples: samples.subarray(fromSeconds * sampleRateHz, toSeconds * sampleRateHz), sampleRateHz }
    for (const [mode, options] of MODES) t.same(keysOf(await heard(clip, options)), keys, `${fromSeconds} s, ${mode}`)
  }
})

t.test('noise and silence make no notes', async (t) => {
  for (const noiseDb of [-200, -35]) {
    for (const [mode, options] of MODES) {
      t.same(keysOf(await heard(voiceOf([], { seconds: 1.5, noiseDb }), options)), [], mode)
    }
  }
})

t.test('a slide is one note within the bend range, and starts new ones past it', async (t) => {
  const keyAt = (s) => 55 + 9 * share(s, 0.4, 1.4)
  const voice = voiceOf(oneBreath(1.9, keyAt))
  for (const [mode, options] of MODES) {
    const narrow = await heard(voice, options)
    const wide = await heard(voice, { ...options, bendRangeSemitones: 12 })
    t.ok(narrow.notes.length >= 3 && narrow.notes.length <= 7, `${mode}: ${keysOf(narrow)} with a range of 2`)
    t.same(keysOf(wide), [55, 64], `${mode}: only where it starts and lands with a range of 12`)
    for (const receiver of [narrow, wide]) {
      // Live, the bend waits at its limit for as long as a slide to the next note could take.
      const isWaiting = (s) => options.asLive && receiver === narrow && s > 0.65 && s < 1.08
      const errors = Array.from({ length: 80 }, (_, i) => 0.1 + i / 50)
        .filter((s) => !isWaiting(s))
        .map((s) => Math.abs(receiver.pitchAt(START_SECONDS + s) - keyAt(s)))
      t.ok(
        Math.max(...errors) < 0.5,
        `${mode}: the pitch is never more than ${Math.max(...errors).toFixed(2)} semitones out`,
      )
    }
  }
})

t.test('a note that ends in a long slide keeps the key that it was held on', async (t) => {
  const voice = voiceOf(oneBreath(1.4, (s) => 67 - 8 * share(s, 0.4, 1.4)))
  t.same(keysOf(await heard(voice, { midiProfile: 'mpe' })), [67])
})

t.test('notes from a take line up with the audio, and live ones follow it closely', async (t) => {
  const notes = syllables([45, 52, 57, 64, 69], {
    everySeconds: 0.5,
    gapSeconds: 0.2,
    each: { attackSeconds: 0.005, releaseSeconds: 0.01 },
  })
  const voice = voiceOf(notes)
  const lateMs = ({ notes: found }, edge) => found.map((note, i) => Math.round(1000 * (note[edge] - notes[i][edge])))
  const take = await heard(voice)
  for (const edge of ['startSeconds', 'endSeconds']) {
    t.ok(
      lateMs(take, edge).every((ms) => Math.abs(ms) <= 20),
      `${edge}: ${lateMs(take, edge)}`,
    )
  }
  const [soon, usual, sure] = await Promise.all(
    [0, 0.5, 1].map(async (certainty) => lateMs(await heard(voice, { asLive: true, certainty }), 'startSeconds')),
  )
  t.ok(
    usual.every((ms) => ms > 0 && ms <= 45),
    `live delays of ${usual} ms`,
  )
  t.ok(mean(soon) < mean(usual) && mean(usual) < mean(sure) - 15, `certainty trades delay: ${soon}, then ${sure} ms`)
})

t.test('more certainty finds the key behind a scoop', async (t) => {
  const voice = voiceOf(oneBreath(0.5, (s) => 62 - 2 * (1 - share(s, 0, 0.12)) ** 2))
  t.not(keysOf(await heard(voice, { asLive: true, certainty: 0 }))[0], 62)
  t.same(keysOf(await heard(voice, { asLive: true, certainty: 1 })), [62])
})

t.test('an exact singer gets their keys live, however new or far out they are', async (t) => {
  const keys = [48, 50, 52, 50, 48, 50, 52, 50, 48, 50, 59, 60, 59, 60, 48, 49, 61, 62, 47, 60, 61, 50]
  const each = (i) => ({ pitchHz: (s) => keyToHz(keys[i] + vibrato(s, 0.3)) })
  t.same(keysOf(await heard(voiceOf(syllables(keys, { each })), { asLive: true })), keys)
})

t.test('a soft note is let go before a loud syllable can swell it, live', async (t) => {
  const voice = voiceOf(oneBreath(1, steps([57, 58], 0.5), { levelDb: (s) => (s < 0.5 ? -38 : -14) }))
  const { notes } = await heard(voice, { asLive: true })
  t.same(notes.map(({ key }) => key), [57, 58])
  const lateMs = 1000 * (notes[0].endSeconds - START_SECONDS - 0.5)
  t.ok(lateMs < 14, `${lateMs} ms after the syllable`)
})

t.test('a take has no note for a creak or a faint blip, and keeps a soft staccato passage', async (t) => {
  const note = (startSeconds, seconds, key, levelDb) =>
    ({ startSeconds, endSeconds: startSeconds + seconds, pitchHz: keyToHz(key), levelDb, attackSeconds: 0.003 })
  const loud = SCALE.map((key, i) => note(0.5 + 0.4 * i, 0.3, key, -14))
  const soft = SCALE.map((key, i) => note(3 + 0.25 * i, 0.08, key, -32))
  const creak = { ...note(0.41, 0.045, 48, -14), releaseSeconds: 0.003 }
  t.same(keysOf(await heard(voiceOf([creak, ...loud]))), SCALE, 'a creak')
  t.same(keysOf(await heard(voiceOf([...loud, soft[2]]))), SCALE, 'a blip')
  t.same(keysOf(await heard(voiceOf([...loud, ...soft]))), [...SCALE, ...SCALE], 'a soft passage')
})

t.test('live keys learn that a singer starts every note sharp', async (t) => {
  const keys = Array.from({ length: 15 }, (_, i) => SCALE[i % SCALE.length])
  const each = (i) => ({ pitchHz: (s) => keyToHz(keys[i] + 0.6 * (1 - share(s, 0.08, 0.14))) })
  const found = keysOf(await heard(voiceOf(syllables(keys, { each })), { asLive: true }))
  t.equal(found[0], keys[0] + 1)
  t.same(found.slice(-5), SCALE)
})
