// The built-in instruments, made from real recordings, played by the synthetic singer.
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { audition, playTemplate } from '#src/engine/audition.js'
import { render } from '#src/index.js'
import { loadInstrument } from '#src/node/database/load.js'
import { listPresets } from '#src/node/files/presets.js'
import { sing } from '#src/voice/demo/singer.js'
import { bandDb, brightnessDb, centsFrom, peakOf, rmsDb } from '#test/listen.js'

const note = (startSeconds, key, more) => ({
  startSeconds,
  endSeconds: startSeconds + 0.8,
  pitchHz: keyToHz(key),
  ...more,
})
const sung = (...notes) => sing(notes, { noiseDb: -85 })

t.test('a crescendo brightens the trumpet alike, low and high', async (t) => {
  for (const key of [57, 64, 72]) {
    const sound = await render(sung(note(0.3, key, { levelDb: -36 }), note(1.5, key, { levelDb: -12 })))
    const riseDb = brightnessDb(sound, 1.8, 2.2, keyToHz(key)) - brightnessDb(sound, 0.6, 1, keyToHz(key))
    t.ok(riseDb > 10 && riseDb < 32, `${riseDb.toFixed(1)} dB at key ${key}`)
  }
})

t.test('the trumpet has no vibrato of its own', async (t) => {
  const sound = await render(sing([{ startSeconds: 0.2, endSeconds: 4, pitchHz: 330, levelDb: -32 }], { noiseDb: -85 }))
  const times = Array.from({ length: 80 }, (_, step) => 1 + step / 30),
    levels = times.map((at) => rmsDb(sound, at, at + 0.03))
  t.ok(times.every((at) => Math.abs(centsFrom(sound, at, 660, 30)) < 4))
  t.ok(Math.max(...levels) - Math.min(...levels) < 1)
})

t.test('"ba" is fingered, and "ts" and "pa" bite', async (t) => {
  const sound = await render(sung(...['b', 'ts', 'p'].map((consonant, n) => note(0.6 + 1.2 * n, 45, { consonant }))), {
    instrument: 'bass',
  })
  const [ba, ts, pa] = [0.6, 1.8, 3].map((at) => bandDb(sound, at, at + 0.06, 3000, 9000) - rmsDb(sound, at, at + 0.06))
  t.ok(ts > ba + 8, `${(ts - ba).toFixed(1)} dB`)
  t.ok(pa > ba + 4, `${(pa - ba).toFixed(1)} dB`)
})

t.test('a slap keeps its click: 30 ms within 3 dB of the recording in each octave', async (t) => {
  const bass = await loadInstrument('bass'),
    slaps = [...bass.templates.entries()].filter(([, { attack }]) => attack > 0.6)
  let worstDb = 0
  for (const [index, { transient, transientRateHz }] of slaps) {
    const recorded = { samples: transient, sampleRateHz: transientRateHz },
      played = playTemplate(bass, index, 48000)
    for (let lowHz = 62.5; lowHz < 8000; lowHz *= 2) {
      const [wanted, got] = [recorded, played].map((sound) => bandDb(sound, 0, 0.03, lowHz, 2 * lowHz))
      worstDb = Math.max(worstDb, Math.abs(got - wanted))
    }
  }
  t.ok(slaps.length >= 9)
  t.ok(worstDb < 3, `${worstDb.toFixed(2)} dB at worst`)
})

t.test('every built-in preset plays, and then stops', async (t) => {
  const presets = (await listPresets()).filter(({ isBuiltIn }) => isBuiltIn),
    voice = sing([note(0.2, 55)], { seconds: 2.2, noiseDb: -85 })
  t.ok(presets.length >= 10)
  for (const { name, settings, problem } of presets) {
    const sound = await render(voice, settings),
      levelDb = rmsDb(sound, 0.3, 0.8)
    t.ok(
      !problem && levelDb > -38 && levelDb < -12 && rmsDb(sound, 2, 2.2) < levelDb - 45,
      `${name} at ${levelDb.toFixed(0)} dB`,
    )
  }
})

t.test('an audition is heard, and stays under full scale', async (t) => {
  for (const name of ['trumpet', 'bass']) {
    const peak = peakOf(audition(await loadInstrument(name), 22050).samples)
    t.ok(peak > 0.2 && peak < 0.99)
  }
})
