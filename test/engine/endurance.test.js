import t from 'tap'
import { Engine } from '#src/engine/engine.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { engineSetup } from '#src/engine/setup.js'
import { loadInstrument } from '#src/node/database/load.js'
import { hopSamplesAt } from '#src/voice/constants.js'
import { sing } from '#src/voice/demo/singer.js'
import { centsFrom, rmsDb } from '#test/listen.js'
import { heldBytes } from '#test/memory.js'

// The lowest rate costs the least, and has as many frames, notes and periods as any other.
const RATE_HZ = 8000
const PHRASE_SECONDS = 6
const PHRASES = (2 * 3600) / PHRASE_SECONDS

t.setTimeout(900_000)

t.test('two hours of singing leave the pitch, level, timing, notes and memory as they were', async (t) => {
  const notes = [
    [0.5, 262, -14],
    [1.5, 330, -30],
    [2.5, 392, -20],
  ].map(([startSeconds, pitchHz, levelDb]) => ({ startSeconds, endSeconds: startSeconds + 0.7, pitchHz, levelDb }))
  const voice = sing(notes, { sampleRateHz: RATE_HZ, seconds: PHRASE_SECONDS, noiseDb: -70 })
  const sent = { on: 0, off: 0 },
    sink = { send: (status) => (status >> 4 === 9 ? sent.on++ : status >> 4 === 8 && sent.off++) }
  const engine = new Engine(RATE_HZ, await loadInstrument('trumpet'), engineSetup(DEFAULT_SETTINGS), sink)
  const sound = { samples: new Float32Array(voice.samples.length), sampleRateHz: RATE_HZ }
  const play = (phrases) => {
    for (let phrase = 0; phrase < phrases; phrase++) engine.process(voice.samples, sound.samples)
    return {
      startSample: sound.samples.findIndex(Boolean),
      levelsDb: [0.7, 1.7].map((at) => rmsDb(sound, at, at + 0.4)),
      bytes: heldBytes(),
    }
  }

  const early = play(50),
    late = play(PHRASES - 50)
  t.ok(Math.abs(centsFrom(sound, 0.9, 262, 60)) < 2)
  t.ok(Math.abs(late.startSample - early.startSample) <= hopSamplesAt(RATE_HZ))
  t.ok(late.levelsDb.every((levelDb, note) => Math.abs(levelDb - early.levelsDb[note]) < 0.2))
  t.same(sent, { on: 3 * PHRASES, off: 3 * PHRASES })
  t.ok(late.bytes - early.bytes < 1e6, `${late.bytes - early.bytes} bytes more`)
})
