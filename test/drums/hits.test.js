import t from 'tap'
import { Engine } from '#src/engine/engine.js'
import { fitKit } from '#src/drums/fit.js'
import { transcribe } from '#src/engine/transcribe.js'
import { MidiDecoder } from '#src/midi/decoder.js'
import { readKit } from '#src/node/files/kits.js'
import { packagePath } from '#src/node/files/package-path.js'
import { sing } from '#src/voice/demo/singer.js'
import { GROOVE, KEYS, beatbox, kitOf, together } from '#test/beatbox.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'
import { setupOf } from '#test/setup.js'

const kit = kitOf()
const MODES = [{ asLive: false, latestMs: 4 }, { asLive: true, latestMs: 22 }]
const keysOf = (hits) => hits.map(([, name]) => KEYS[name])

async function notesOf({ samples, sampleRateHz }, options) {
  const { log } = await transcribe([samples], sampleRateHz, { kit, ...options })
  const notes = []
  log.forEach((seconds, status, key, velocity) => {
    if (status >> 4 === 9) notes.push({ seconds, key, velocity, isDrum: status === 0x99 })
  })
  const isEnded = log.notes().every(({ endSeconds }) => endSeconds > 0)
  return { drums: notes.filter(({ isDrum }) => isDrum), sung: notes.filter(({ isDrum }) => !isDrum), isEnded }
}

for (const { asLive, latestMs } of MODES) {
  const mode = asLive ? 'live' : 'in a take'

  t.test(`${mode}, each hit is its own drum, on time, at any rate and gain`, async (t) => {
    for (const options of [{}, { sampleRateHz: 44100, gainDb: -20 }, { sampleRateHz: 96000, gainDb: 6 }]) {
      const { drums, sung, isEnded } = await notesOf(beatbox(GROOVE, options), { asLive })
      t.same(drums.map(({ key }) => key), keysOf(GROOVE))
      const errorsMs = drums.map(({ seconds }, n) => Math.abs(1000 * (seconds - GROOVE[n][0]))).sort((a, b) => a - b)
      t.ok(errorsMs.at(-3) < latestMs && errorsMs.at(-1) < 2 * latestMs, errorsMs.map(Math.round).join(' '))
      t.same(sung, [], 'a boom is no note')
      t.ok(isEnded)
    }
  })

  t.test(`${mode}, accents and ghost notes have their velocities`, async (t) => {
    const levelsDb = [0, 0, 0, 6, 0, -10, 0]
    const { drums } = await notesOf(beatbox(levelsDb.map((db, n) => [0.5 + 0.3 * n, 'kick', db])), { asLive })
    const [, , usual, accent, , ghost] = drums.map(({ velocity }) => velocity)
    t.ok(Math.abs(usual - 98) < 8 && accent > usual + 10 && ghost < usual - 20, `${ghost}, ${usual}, ${accent}`)
  })

  t.test(`${mode}, a breath is no hit, and a held note is the instrument's`, async (t) => {
    const hits = [[0.5, 'kick'], [0.9, 'breath'], [1.5, 'snare'], [3.6, 'kick'], [3.9, 'hihat']]
    const held = [[2, 220], [2.6, 147]].map(([at, pitchHz]) => ({ startSeconds: at, endSeconds: at + 0.5, pitchHz }))
    const voice = together(beatbox(hits), sing(held, { seconds: 4.5, noiseDb: -90 }))
    const both = await notesOf(voice, { asLive })
    t.same(both.drums.map(({ key }) => key), [36, 38, 36, 42])
    t.same(both.sung.map(({ key }) => key), [57, 50])
    t.ok(both.sung.every(({ seconds }, n) => Math.abs(seconds - held[n].startSeconds) < 0.08))
    t.match(await notesOf(voice, { asLive, kitMode: 'drums' }), { drums: { length: 4 }, sung: { length: 0 } })
    t.same(await notesOf(voice, { asLive, kitMode: 'notes' }), await notesOf(voice, { asLive, kit: undefined }))
  })

  t.test(`${mode}, "du" and "da" strike nothing once singing has begun, and a hit after them does`, async (t) => {
    const notes = [73, 82, 98, 110, 131, 165].map((pitchHz, n) => ({
      startSeconds: 0.3 + 1.3 * n, endSeconds: 0.7 + 1.3 * n, pitchHz,
      vowel: 'ua'[n % 2], ...(n > 0 && { consonant: 'd' }),
    }))
    const voice = together(beatbox([[8, 'snare']], { seconds: 8.5 }), sing(notes, { seconds: 8.5, noiseDb: -90 }))
    const { drums, sung } = await notesOf(voice, { asLive })
    t.same(drums.map(({ key }) => key), [38])
    t.equal(sung.length, notes.length)
  })

  t.test(`${mode}, an MPE receiver takes hits as drums, and notes as notes`, async (t) => {
    const notes = Array.from({ length: 10 }, (_, n) => 0.2 + 0.4 * n)
      .map((at) => ({ startSeconds: at, endSeconds: at + 0.3, pitchHz: 220 }))
    const voice = together(beatbox([[5, 'snare']], { seconds: 5.5 }), sing(notes, { seconds: 5.5, noiseDb: -90 }))
    const { log } = await transcribe([voice.samples], voice.sampleRateHz, { kit, asLive, midiProfile: 'mpe' })
    const heard = []
    const start = ({ key }, channel) => heard.push([key, decoder.isDrums(channel)])
    const decoder = new MidiDecoder({ start, change() {}, end() {} })
    log.forEach((_, ...message) => decoder.send(...message))
    t.same(heard, [...notes.map(() => [57, false]), [38, true]])
  })

  t.test(`${mode}, a sample that is no number costs nothing later`, async (t) => {
    const voice = beatbox(GROOVE)
    voice.samples.fill(NaN, 4800, 4810)
    t.same((await notesOf(voice, { asLive })).drums.map(({ key }) => key), keysOf(GROOVE))
  })

  t.test(`${mode}, a kit of format version 1 still plays`, async (t) => {
    const stored = await readKit(packagePath('test', 'drums', 'version-1.json'))
    t.same((await notesOf(beatbox(GROOVE), { asLive, kit: stored })).drums.map(({ key }) => key), keysOf(GROOVE))
  })
}

t.test('a take tells two sounds apart by their lengths alone', async (t) => {
  const alike = kitOf(['hihat', 'hihat-open'], ['hihat', 'hihat-long'])
  const hits = ['hihat', 'hihat-long', 'hihat-long', 'hihat'].map((name, n) => [0.5 + 0.4 * n, name])
  t.same((await notesOf(beatbox(hits), { kit: alike })).drums.map(({ key }) => key), [42, 46, 46, 42])
})

t.test('the engine strikes what --as-live does, whatever the blocks and wherever the voice ends', async (t) => {
  const voice = beatbox(GROOVE)
  const played = (blockSamples, length) => {
    const sent = []
    const sink = { send: (status, ...data) => status === 0x99 && sent.push(data) }
    const engine = new Engine(48000, madeUpInstrument(), setupOf({}), sink)
    engine.setKit(fitKit(kit, 48000))
    engine.setDrumSounds({ sampleRateHz: 48000, samples: Array(128).fill(new Float32Array(900).fill(0.5)) })
    const output = voice.samples.slice(0, length)
    for (let at = 0; at < length; at += blockSamples) {
      const block = output.subarray(at, at + blockSamples)
      engine.process(block, block)
    }
    return { sent, output }
  }
  const whole = played(128, voice.samples.length)
  const { drums } = await notesOf(voice, { asLive: true })
  t.same(whole.sent, drums.map(({ key, velocity }) => [key, velocity]))
  t.equal(whole.output.findIndex(Boolean), Math.round(drums[0].seconds * 48000) + 1)
  for (const blockSamples of [37, 5000]) {
    t.equal(played(blockSamples, 90000).output.findIndex((sample, n) => sample !== whole.output[n]), -1)
  }
})
