import t from 'tap'
import { HIGHEST_DRUM_KEY, LOWEST_DRUM_KEY } from '#src/drums/names.js'
import { Engine } from '#src/engine/engine.js'
import { Keyboard } from '#src/engine/keyboard.js'
import { soloOf } from '#src/engine/lineup.js'
import { ScoreRenderer } from '#src/engine/score-renderer.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { decodeDrumSounds } from '#src/formats/drum-sounds.js'
import { loadDrumSounds } from '#src/node/files/drum-sounds.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'
import { note } from '#test/scores.js'
import { setupOf } from '#test/setup.js'

const drums = await loadDrumSounds()
const instrument = madeUpInstrument()
const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0)
const hit = (key, seconds, force = 1) => note(key, seconds, seconds + 0.05, { force })

function rendererOf(notes, settings) {
  const track = { name: 'Drums', isDrums: true, notes }
  const lineup = soloOf(instrument)
  return new ScoreRenderer(48000, [{ track, drums, lineup, settings: { ...DEFAULT_SETTINGS, ...settings } }])
}

function read(renderer, seconds, blockSamples = Infinity) {
  const samples = new Float32Array(48000 * seconds)
  for (let at = 0; at < samples.length; at += blockSamples) renderer.read(samples.subarray(at, at + blockSamples))
  return samples
}

t.test("each drum sounds at once and ends in silence, and a kick is lower than a hi-hat", async (t) => {
  for (let key = LOWEST_DRUM_KEY; key <= HIGHEST_DRUM_KEY; key++) {
    const samples = drums.samples[key]
    t.ok(peakOf(samples.subarray(0, 160)) > 0.001 && peakOf(samples) > 0.05, `${key}`)
    t.ok(Math.abs(samples.at(-1)) < 1e-3)
  }
  const crossingsHz = (key) => 10 * drums.samples[key].slice(0, 1600).filter((x, n, all) => x * all[n - 1] < 0).length
  t.ok(crossingsHz(36) < 1000 && crossingsHz(42) > 5000)
  t.throws(() => decodeDrumSounds(new Uint8Array(1001)), /damaged/)
})

t.test('a track of drums sounds at its times and forces, whatever the blocks, and rings to its end', async (t) => {
  const notes = [hit(38, 0.25), hit(38, 0.75, 0.45), hit(20, 1), hit(49, 1.25)]
  const samples = read(rendererOf(notes), 2)
  t.equal(samples.findIndex(Boolean), 12000)
  t.ok(Math.abs(peakOf(samples.subarray(36000, 48000)) / peakOf(samples.subarray(0, 36000)) - 0.255) < 0.001)
  t.equal(read(rendererOf(notes), 2, 77).findIndex((sample, n) => sample !== samples[n]), -1)
  t.ok(rendererOf(notes).seconds > 2.5)
  const softer = read(rendererOf(notes, { drumVolumeDb: -6, volumeDb: -14 }), 2)
  t.ok(Math.abs(peakOf(softer) / peakOf(samples) - 0.1) < 0.001)
})

t.test('a closed hi-hat stops an open one, and a pile of drums does not clip', async (t) => {
  const tailOf = (notes) => peakOf(read(rendererOf(notes), 1).subarray(30000))
  t.ok(tailOf([hit(46, 0), hit(38, 0.1)]) > 0.005)
  t.equal(tailOf([hit(46, 0), hit(42, 0.1)]), 0)
  const peak = peakOf(read(rendererOf(Array.from({ length: 200 }, (_, n) => hit(35 + (n % 40), 0.1))), 1))
  t.ok(peak > 0.9 && peak < 1)
})

t.test('drums sound in the room, whatever the blocks, and a render waits for it', async (t) => {
  const notes = [hit(37, 0)]
  const drySeconds = drums.samples[37].length / drums.sampleRateHz
  const tailOf = (samples) => peakOf(samples.subarray(Math.ceil(48000 * (drySeconds + 0.01))))
  const wet = read(rendererOf(notes, { room: 1 }), 2)
  t.equal(tailOf(read(rendererOf(notes), 2)), 0)
  t.ok(tailOf(wet) > 1e-4)
  t.equal(read(rendererOf(notes, { room: 1 }), 2, 77).findIndex((sample, n) => sample !== wet[n]), -1)
  t.ok(rendererOf([hit(37, 2)], { room: 1 }).seconds > 2.7 + drySeconds)
})

t.test('a renderer seeks, and takes other drums as it plays', async (t) => {
  const renderer = rendererOf([hit(49, 0), hit(36, 5.5)])
  read(renderer, 0.25)
  renderer.seek(5)
  t.equal(read(renderer, 1).subarray(4800).findIndex(Boolean), 24000 - 4800)
  renderer.setTrack(0, { name: 'Drums', isDrums: true, notes: [hit(38, 6.25)] })
  t.equal(read(renderer, 1).findIndex(Boolean), 12000)
})

t.test("a keyboard's channel 10 plays the drums, until a panic", async (t) => {
  const engine = new Engine(48000, instrument, setupOf({}, undefined, undefined, { playsNotes: true }))
  engine.setDrumSounds(drums)
  const peakOver = (length) => {
    const block = new Float32Array(length)
    engine.process(block, block)
    return peakOf(block.subarray(length / 2))
  }
  new Keyboard(engine).send(0x99, 49, 127)
  t.ok(peakOver(4800) > 0.05)
  engine.panic()
  t.equal(peakOver(9600), 0)
})
