import t from 'tap'
import { Engine } from '#src/engine/engine.js'
import { soloOf } from '#src/engine/lineup.js'
import { renderSamples } from '#src/engine/renderer.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { chordMask } from '#src/music/chord.js'
import { sing } from '#src/voice/demo/singer.js'
import { bandDb, centsFrom, isSameSound, partialDb, peakOf, rmsDb, sharpestCorner } from '#test/listen.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'
import { setupOf } from '#test/setup.js'

const RATE_HZ = 48000
const horn = madeUpInstrument([{ shapeDb: (hz) => -20 - hz / 60, residualDb: -200 }])
const string = madeUpInstrument([{ key: 45, shapeDb: (hz) => -20 - hz / 40 }], { excitation: 'plucked', octave: -1 })
const voice = sing([{ startSeconds: 0.4, endSeconds: 1.6, pitchHz: 220, consonant: 'ts' }], {
  seconds: 2.4,
  noiseDb: -90,
})

/** Runs the engine in blocks of 128, and calls `change` with it at one second. */
function play(settings = {}, change = () => {}, input = voice.samples) {
  const midi = [],
    samples = Float32Array.from(input)
  const engine = new Engine(RATE_HZ, horn, setupOf(settings), { send: (...bytes) => midi.push(bytes) })
  for (let at = 0; at < samples.length; at += 128) {
    if (at === RATE_HZ) change(engine)
    engine.process(samples.subarray(at, at + 128), samples.subarray(at, at + 128))
  }
  return { samples, sampleRateHz: RATE_HZ, midi }
}

t.test('the output does not depend on the blocks', async (t) => {
  const settings = { room: 0.3, unvoiced: 'pass', morph: 0.5 },
    whole = play(settings).samples
  for (const size of [1, 77, 100_000]) {
    const engine = new Engine(RATE_HZ, horn, setupOf(settings)),
      cut = new Float32Array(whole.length)
    for (let at = 0; at < cut.length; at += size)
      engine.process(voice.samples.subarray(at, at + size), cut.subarray(at, at + size))
    t.ok(
      isSameSound(whole, cut),
      `blocks of ${size}`,
    )
  }
})

t.test('a render is as long as its input, and a swell in it is lined up', async (t) => {
  const levelDb = (seconds) => -22 + 5 * Math.sin(2 * Math.PI * 2 * seconds)
  const swell = sing([{ startSeconds: 0.2, endSeconds: 2.4, pitchHz: 250, levelDb }])
  const performance = { settings: DEFAULT_SETTINGS, lineup: soloOf(horn) }
  const samples = renderSamples(swell.samples, RATE_HZ, performance)
  const centreSeconds = (all) => {
    const powers = all.subarray(1.075 * RATE_HZ, 1.575 * RATE_HZ).map((x) => x ** 4)
    return powers.reduce((sum, power, n) => sum + power * n, 0) / powers.reduce((a, b) => a + b) / RATE_HZ
  }
  t.equal(samples.length, swell.samples.length)
  t.ok(Math.abs(centreSeconds(samples) - centreSeconds(swell.samples)) < 0.008)
  t.equal(renderSamples(new Float32Array(10), RATE_HZ, performance).length, 10)
})

t.test('NaN and wild samples do not poison it, and it never clips', async (t) => {
  const broken = voice.samples.map((x, n) => (n >= 30_000 && n < 30_300 ? [NaN, Infinity, -1e30][n % 3] : 6 * x))
  const sound = play({ volumeDb: 12, dry: 1, room: 1 }, undefined, broken)
  t.ok(sound.samples.every((x) => Math.abs(x) < 0.99))
  t.ok(peakOf(sound.samples) > 0.9)
  t.ok(Math.abs(centsFrom(play({}, undefined, broken), 1.2, 220)) < 3)
})

t.test('consonants are heard only when they are passed, and the vowel then is not', async (t) => {
  const [muted, passed] = [{}, { unvoiced: 'pass' }].map((settings) => play(settings))
  t.ok(rmsDb(muted, 0.3, 0.4) < -100)
  t.ok(Math.abs(rmsDb(passed, 0.36, 0.4) - rmsDb(voice, 0.35, 0.39)) < 3)
  t.ok(isSameSound(muted.samples.subarray(24_000, 72_000), passed.samples.subarray(24_000, 72_000)))
})

t.test('the room is off unless asked for, and rings for under a second', async (t) => {
  const [dry, wet] = [{}, { room: 0.5 }].map((settings) => play(settings))
  t.ok(rmsDb(dry, 2, 2.1) < -100)
  const fallDb = rmsDb(wet, 1.9, 2) - rmsDb(wet, 2.3, 2.4)
  t.ok(rmsDb(wet, 1.9, 2) > -80 && fallDb > 22 && fallDb < 42, `${fallDb} dB in 0.4 s`)
})

const configure = (...setup) => (engine) => engine.configure(setupOf(...setup))
const CHANGES = {
  instrument: [(engine) => engine.replaceLineup(soloOf(string)), (sound) => Math.abs(centsFrom(sound, 1.3, 110)) < 3],
  octave: [configure({ octave: -1 }), (sound) => Math.abs(centsFrom(sound, 1.3, 110)) < 3],
  chord: [configure({ chord: 'Bb' }), (sound) => Math.abs(centsFrom(sound, 1.4, 220) - 100) < 3],
  'held notes': [configure({}, undefined, chordMask('E')), (sound) => Math.abs(centsFrom(sound, 1.4, 220) + 100) < 3],
  volume: [configure({ volumeDb: -20 }), (sound) => Math.abs(rmsDb(sound, 1.2, 1.4) - rmsDb(sound, 0.7, 0.9) + 20) < 1],
  room: [configure({ room: 1 }), (sound) => rmsDb(sound, 1.9, 2) > -80],
  mute: [configure({ mute: true }), (sound) => rmsDb(sound, 1.05, 1.5) < -100],
  panic: [(engine) => engine.panic(), (sound) => rmsDb(sound, 1.1, 1.5) < -100],
}

for (const [name, [change, isHeard]] of Object.entries(CHANGES)) {
  t.test(`changing ${name} in mid-note is heard, with no click or hanging note`, async (t) => {
    const sound = play({}, change),
      count = (kind) => sound.midi.filter(([status]) => status >> 4 === kind).length
    t.ok(isHeard(sound))
    // A cut in the waveform would be a corner about as large as the waveform itself.
    t.ok(sharpestCorner(sound, 0.99, 1.2) < 0.05 * peakOf(sound.samples))
    t.ok(count(9) > 0)
    t.equal(count(8), count(9))
  })
}

t.test('bypass is the voice alone', async (t) => {
  const sound = play({ octave: -1 }, configure({ octave: -1, bypass: true }))
  t.ok(Math.abs(bandDb(sound, 1.3, 1.5, 600, 1300) - bandDb(voice, 1.3, 1.5, 600, 1300)) < 0.1)
  t.ok(partialDb(sound, 1.3, 1.5, 110) < partialDb(sound, 0.7, 0.9, 110) - 55)
})

for (const morphMethod of ['linear', 'lsf', 'flow']) {
  t.test(`moving the ${morphMethod} morph in mid-note changes no level and makes no click`, async (t) => {
    const sound = play({ morphMethod }, configure({ morphMethod, morph: 0.7 }))
    for (let from = 1; from < 1.2; from += 0.05)
      t.ok(Math.abs(rmsDb(sound, from, from + 0.05) - rmsDb(sound, 0.8, 0.85)) < 1)
    t.ok(partialDb(sound, 1.3, 1.5, 2640) > partialDb(sound, 0.7, 0.9, 2640) + 5)
    t.ok(sharpestCorner(sound, 0.99, 1.2) < 1.5 * sharpestCorner(sound, 1.3, 1.5))
  })
}

t.test('a profile says which vowel opens the plunger', async (t) => {
  const singer = (openF1Hz) => ({
    noiseFloorDb: -80,
    softDb: -35,
    loudDb: -15,
    vowels: { u: { f1Hz: openF1Hz / 1.6 }, a: { f1Hz: openF1Hz } },
  })
  const [open, shut] = [600, 1400].map((f1Hz) => play({ plunger: 1 }, configure({ plunger: 1 }, singer(f1Hz))))
  t.ok(partialDb(open, 1.3, 1.5, 1980) > partialDb(shut, 1.3, 1.5, 1980) + 15)
})
