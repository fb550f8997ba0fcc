import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { demoVoice } from '#src/voice/demo/phrase.js'
import { sing } from '#src/voice/demo/singer.js'
import { between, cents, changed, frameAt, hear, largest, note, onsetsOf, under, voicedOf } from '#test/hearing.js'

const QUIET_ROOM = { sampleRateHz: 24000, noiseDb: -80 }
const worstCents = (frames, field, hz) => largest(frames.map((frame) => cents(frame[field], hz)))

for (const sampleRateHz of [8000, 11025, 44100, 48000, 192000]) {
  t.test(`a steady note is in tune from 65 to 1100 Hz at ${sampleRateHz} Hz`, async (t) => {
    for (const hz of [65, 110, 233, 440, 743, 1100]) {
      const held = between(hear(sing([note(0.1, 0.3, hz)], { sampleRateHz, seconds: 0.35, noiseDb: -80 })), 0.22, 0.35)
      under(t, worstCents(held, 'promptPitchHz', hz), hz > 500 ? 3 : 1.5, `${hz} Hz, prompt, cents`)
      under(t, worstCents(held, 'pitchHz', hz), hz > 500 ? 3 : 1.5, `${hz} Hz, settled, cents`)
    }
  })
}

t.test('a note starts soon, and never on a wrong pitch', async (t) => {
  for (const [hz, limitMs] of [
    [110, 26],
    [147, 22],
    [220, 17],
    [330, 15],
    [523, 15],
  ]) {
    for (const [vowel, consonant] of [['a'], ['i'], ['u'], ['e'], ['a', 'b'], ['u', 'd']]) {
      const voiced = voicedOf(hear(sing([note(0.3, 0.2, hz, { vowel, consonant, attackSeconds: 0.003 })], QUIET_ROOM)))
      const name = `${consonant ?? ''}${vowel} at ${hz} Hz`
      under(t, 1000 * (voiced[0].knownAtSeconds - 0.3), limitMs + (consonant ? 10 : 0), `${name}, ms`)
      under(t, worstCents(voiced, 'promptPitchHz', hz), 80, `${name}, cents`)
    }
  }
})

t.test('a high, bright note is not taken for its lower octave, nor a very low one for its formant', async (t) => {
  for (const [vowel, keys] of [
    ['i', [71.5, 75.5, 77.5, 81, 82.5, 84]],
    ['e', [36, 38, 40, 81]],
  ]) {
    for (const hz of keys.map((key) => keyToHz(key))) {
      const frames = hear(
        sing([note(0.1, 0.2, hz, { vowel, tiltDbPerOctave: 4 })], { sampleRateHz: 16000, noiseDb: -75 }),
      )
      under(t, worstCents(voicedOf(frames), 'promptPitchHz', hz), 80, `${vowel} at ${Math.round(hz)} Hz, cents`)
    }
  }
})

t.test('a burst is not taken for the first period', async (t) => {
  const [first] = onsetsOf(hear(sing([note(0.3, 0.3, 110, { consonant: 'b' })], { noiseDb: -85 })))
  under(t, cents(first.promptPitchHz, 110), 50, 'cents')
})

t.test('each note of the demo starts near where it is 30 ms later, and is nearer still after one frame', async (t) => {
  const frames = hear(demoVoice(48000))
  const errorsAfter = (seconds) =>
    onsetsOf(frames).map(({ knownAtSeconds }) =>
      cents(...[seconds, 0.03].map((later) => frameAt(frames, knownAtSeconds + later).promptPitchHz)),
    )
  under(t, largest(errorsAfter(0)), 70, 'at once, cents')
  under(t, largest(errorsAfter(0.002)), 35, 'a frame later, cents')
})

t.test('a low first note that starts on a formant finds its octave', async (t) => {
  for (const hz of [82, 98]) {
    const frames = hear(
      sing([note(0.4, 0.3, hz, { vowel: 'e', breathiness: 0.2 })], { sampleRateHz: 16000, noiseDb: -60 }),
    )
    under(t, worstCents(between(frames, 0.48, 0.66), 'promptPitchHz', hz), 50, `${hz} Hz, cents`)
  }
})

t.test('a legato leap is followed at once', async (t) => {
  for (const [fromHz, toHz, limitMs] of [
    [220, 294, 15],
    [294, 220, 15],
    [220, 440, 20],
    [330, 165, 25],
  ]) {
    const frames = hear(sing([note(0.1, 0.6, (seconds) => (seconds < 0.3 ? fromHz : toHz))], QUIET_ROOM))
    under(
      t,
      worstCents(between(frames, 0.4 + limitMs / 1000, 0.65), 'promptPitchHz', toHz),
      50,
      `${fromHz} to ${toHz} Hz, cents`,
    )
  }
})

t.test('the settled pitch of a vibrato is that of the time that the frame names', async (t) => {
  const pitchHz = (seconds) => 220 * 2 ** (Math.sin(2 * Math.PI * 6 * seconds) / 24)
  const frames = between(hear(sing([note(0, 1, pitchHz)], QUIET_ROOM)), 0.1, 0.9)
  under(t, largest(frames.map((frame) => cents(frame.pitchHz, pitchHz(frame.timeSeconds)))), 6, 'cents')
})

t.test('a growl keeps its octave', async (t) => {
  for (const hz of [131, 196, 262, 392]) {
    for (const [name, roughness] of [
      ['from the start', 0.5],
      ['from mid-note', (seconds) => Math.min(0.8, Math.max(0, 4 * seconds - 0.5))],
    ]) {
      const frames = hear(
        sing([note(0, 0.3, 0.9 * hz), note(0.4, 0.6, hz, { roughness })], { sampleRateHz: 16000, noiseDb: -80 }),
      )
      under(t, worstCents(between(frames, 0.46, 0.95), 'promptPitchHz', hz), 100, `${hz} Hz ${name}, cents`)
    }
  }
})

t.test('an offset, hum and clipping leave the pitch alone', async (t) => {
  const clean = sing([note(0.4, 0.4, 196)], QUIET_ROOM)
  for (const [name, change] of Object.entries({
    offset: (x) => x + 0.3,
    hum: (x, seconds) => x + 0.003 * Math.sin(100 * Math.PI * seconds) + 0.002 * Math.sin(300 * Math.PI * seconds),
    clipping: (x) => Math.max(-1, Math.min(1, 30 * x)),
  })) {
    const frames = hear(changed(clean, change))
    t.equal(onsetsOf(frames).length, 1, name)
    under(t, worstCents(between(frames, 0.45, 0.75), 'promptPitchHz', 196), 8, `${name}, cents`)
  }
})
