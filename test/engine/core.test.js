// The product runs the engine as WebAssembly. Its plain version is the same source, run as JavaScript.
import t from 'tap'
import { SignalPath } from '#src/engine/signal-path.js'
import { Engine } from '#src/engine/engine.js'
import { soloOf } from '#src/engine/lineup.js'
import { mapOf } from '#src/instrument/template-map.js'
import { loadInstrument } from '#src/node/database/load.js'
import { listPresets, loadPreset } from '#src/node/files/presets.js'
import { MOST_SECTION_VOICES } from '#src/player/harmony.js'
import { MOST_LINES } from '#src/player/line-note.js'
import { demoVoice } from '#src/voice/demo/phrase.js'
import { differenceDb, isSameSound, peakOf } from '#test/listen.js'
import { heldBytes } from '#test/memory.js'
import { setupOf } from '#test/setup.js'

const BLOCK_SAMPLES = 128
const [trumpet, bass] = await Promise.all(['trumpet', 'bass'].map(loadInstrument))

/** The core as JavaScript, behind the face of an `Engine`. */
class PlainEngine extends SignalPath {
  constructor(sampleRateHz, instrument, setup, sink) {
    super(sampleRateHz, mapOf(instrument), setup, sink, MOST_LINES, MOST_SECTION_VOICES)
  }

  replaceLineup({ lead: instrument }) {
    this.setInstrument(mapOf(instrument))
  }

  process(block) {
    for (let from = 0, count; from < block.length; from += count) {
      count = Math.min(block.length - from, this.samplesToNextFrame)
      super.process(block, from, count)
    }
  }
}

/** Calls `beforeBlock` with the engine and the block's number. */
function perform(Kind, voice, instrument, setup, beforeBlock = () => {}) {
  const [samples, midi] = [voice.samples.slice(), []]
  const engine = new Kind(voice.sampleRateHz, instrument, setup, { send: (...bytes) => midi.push(bytes.join(' ')) })
  for (let at = 0; at < samples.length; at += BLOCK_SAMPLES) {
    const block = samples.subarray(at, at + BLOCK_SAMPLES)
    beforeBlock(engine, at / BLOCK_SAMPLES)
    engine.process(block, block)
  }
  return { samples, midi: midi.join() }
}

function agree(t, what, ...performance) {
  const [compiled, plain] = [Engine, PlainEngine].map((Kind) => perform(Kind, ...performance))
  const gapDb = differenceDb(plain.samples, compiled.samples)
  t.ok(gapDb < -80, `${what}: the sound differs by ${gapDb} dB`)
  t.ok(plain.midi.length > 1000 && compiled.midi === plain.midi, `${what}: the MIDI is the same`)
}

const voice = demoVoice(48000)

t.test('every preset sounds the same', async (t) => {
  for (const { name } of (await listPresets()).filter(({ isBuiltIn }) => isBuiltIn)) {
    const { settings } = await loadPreset(name)
    agree(t, name, voice, await loadInstrument(settings.instrument ?? 'trumpet'), setupOf(settings))
  }
})

t.test('so do the ends of the ranges of rate and octave', async (t) => {
  for (const sampleRateHz of [8000, 44100, 192000]) {
    const { samples } = demoVoice(sampleRateHz)
    for (const [instrument, octave, morphMethod] of [[trumpet, 4, 'lsf'], [bass, -4, 'flow'], [bass, 4, 'linear']]) {
      const phrase = { samples: samples.subarray(0, 3 * sampleRateHz), sampleRateHz }
      const what = `${instrument.name} at ${sampleRateHz} Hz, octave ${octave}`
      agree(t, what, phrase, instrument, setupOf({ octave, morph: 0.5, morphMethod }))
    }
  }
})

t.test('so does a show in which everything changes', async (t) => {
  const singer = { noiseFloorDb: -75, softDb: -30, loudDb: -12, vowels: { u: { f1Hz: 300 }, a: { f1Hz: 800 } } }
  const changes = [
    (engine) => engine.configure(setupOf({ midiProfile: 'mpe', room: 1, growl: 1, plunger: 1 }, singer)),
    (engine) => engine.replaceLineup(soloOf(bass)),
    (engine) => engine.configure(setupOf({ midiProfile: 'wind', frets: true, dry: 1, volumeDb: 12 }, undefined, 0x91)),
    (engine) => engine.panic(),
    (engine) => engine.configure(setupOf({ midiProfile: 'plain', gateDb: -45, unvoiced: 'pass', roughnessCc: 20 })),
    (engine) => engine.replaceLineup(soloOf(trumpet)),
    (engine) => engine.configure(setupOf({ midiProfile: 'gm', morphFollows: 'openness', tuningHz: 415, key: 'Eb' })),
  ]
  agree(t, 'the show', voice, trumpet, setupOf({}), (engine, block) => {
    if (block % 150 === 149) changes[Math.floor(block / 150) % changes.length](engine)
  })
})

t.test('an instrument that is taken in between blocks sounds as one that was there all along', async (t) => {
  let [steps, stepCount, bassId] = [undefined, 0, undefined]
  const gradual = perform(Engine, voice, trumpet, setupOf({}), (engine, block) => {
    steps ??= engine.load(bass)
    if (bassId === undefined) [bassId, stepCount] = [steps.next().value, stepCount + 1]
    if (block === 2000) engine.play(bassId)
  })
  const atOnce = perform(Engine, voice, trumpet, setupOf({}), (engine, block) => {
    if (block === 2000) engine.replaceLineup(soloOf(bass))
  })
  t.ok(stepCount > bass.templates.length)
  const [found, expected, unchanged] = [gradual, atOnce, perform(Engine, voice, trumpet, setupOf({}))].map(
    ({ samples }) => samples.subarray(2000 * BLOCK_SAMPLES))
  t.ok(isSameSound(expected, found))
  t.ok(differenceDb(unchanged, found) > -10, 'and not as the instrument before it')
})

t.test('instruments that have been replaced give their memory back', async (t) => {
  const engine = new Engine(48000, trumpet, setupOf({}))
  const [phrase, output] = [voice.samples.subarray(24000, 36000), new Float32Array(12000)]
  const bytesAfter = (changeCount) => {
    for (let change = 0; change < changeCount; change++) {
      engine.replaceLineup(soloOf(change % 2 ? trumpet : bass))
      engine.process(phrase, output)
    }
    return heldBytes()
  }
  const [early, late] = [bytesAfter(20), bytesAfter(200)]
  t.ok(late - early < 1e6, `${late - early} bytes more`)
  t.ok(peakOf(output) > 0.01)
})
