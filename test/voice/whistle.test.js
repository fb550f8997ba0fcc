import t from 'tap'
import { share } from '#src/dsp/math.js'
import { keyToHz } from '#src/dsp/units.js'
import { sing } from '#src/voice/demo/singer.js'
import { between, cents, changed, hear, largest, note, onsetsOf, under, voicedOf } from '#test/hearing.js'
import { MODES, heard, keysOf } from '#test/midi.js'

/** Nearly pure tones in a little breath, each 0.3 s long, at 0.2, 0.6 and so on. */
function whistled(keys, sampleRateHz, vibratoSemitones = 0) {
  let phase = 0
  return changed(sing([], { sampleRateHz, seconds: 0.4 * keys.length + 0.3, noiseDb: -55 }), (breath, seconds) => {
    const [key, into] = [keys[Math.floor((seconds - 0.2) / 0.4)], (seconds - 0.2) % 0.4]
    if (key === undefined) return breath
    phase += (2 * Math.PI * keyToHz(key + vibratoSemitones * Math.sin(2 * Math.PI * 6 * into))) / sampleRateHz
    const tone = 0.1 * Math.sin(phase) + 0.002 * Math.sin(2 * phase)
    return breath + share(into, 0, 0.02) * share(into, 0.3, 0.28) * tone
  })
}

const KEYS = Array.from({ length: 30 }, (_, i) => 79 + i)

t.test('every whistled key from G5 to C8 is one syllable, at its own pitch', async (t) => {
  for (const sampleRateHz of [16000, 48000]) {
    const frames = hear(whistled(KEYS, sampleRateHz))
    const errors = KEYS.flatMap((key, i) =>
      between(frames, 0.24 + 0.4 * i, 0.47 + 0.4 * i).map(({ promptPitchHz }) => cents(promptPitchHz, keyToHz(key))),
    )
    under(t, largest(errors), 10, `${sampleRateHz} Hz, cents`)
    t.equal(onsetsOf(frames).length, KEYS.length)
  }
})

t.test('so it is in MIDI, with vibrato too', async (t) => {
  for (const vibratoSemitones of [0, 0.3]) {
    const voice = whistled(KEYS, 22050, vibratoSemitones)
    for (const [mode, options] of MODES) t.same(keysOf(await heard(voice, options)), KEYS, mode)
  }
})

t.test('a vowel whose formant lifts one harmonic is no whistle', async (t) => {
  for (const hz of [620, 700, 780]) {
    const frames = hear(sing([note(0.2, 0.4, hz, { vowel: [900, 2 * hz, 3200] })], { noiseDb: -60 }))
    under(t, largest(voicedOf(frames).map(({ promptPitchHz }) => promptPitchHz)), 1.1 * hz, `${hz} Hz`)
  }
})
