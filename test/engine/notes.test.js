// Notes from a Score and from a keyboard, heard.
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { Engine } from '#src/engine/engine.js'
import { Keyboard } from '#src/engine/keyboard.js'
import { TrackPlayer } from '#src/engine/track-player.js'
import { partOf } from '#src/player/part.js'
import { near, over, under } from '#test/hearing.js'
import { bandDb, brightnessDb, isSameSound, partialDb, rmsDb } from '#test/listen.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'
import { HORN, RATE_HZ, centsOff, dipDb, playNotes, standsOutDb } from '#test/played.js'
import { note } from '#test/scores.js'
import { setupOf } from '#test/setup.js'

const BASS = madeUpInstrument(
  [{ key: 45, shapeDb: (hz, seconds) => -20 - hz / 60 - 30 * seconds }], { excitation: 'plucked', octave: -1 },
)
const newEngine = () => new Engine(RATE_HZ, HORN, setupOf({}, undefined, 0, { playsNotes: true }), undefined, {
  hearsVoice: false, sectionVoices: 0,
})

/** Each message is [seconds, ...bytes]. */
function playKeys(messages, seconds) {
  const engine = newEngine(), keyboard = new Keyboard(engine), samples = new Float32Array(seconds * RATE_HZ)
  let at = 0
  for (const [time, ...bytes] of [...messages.toSorted(([a], [b]) => a - b), [seconds]]) {
    const block = samples.subarray(at, (at = Math.round(time * RATE_HZ)))
    engine.process(block, block)
    if (bytes[0] === 'panic') keyboard.panic()
    else if (bytes.length > 0) keyboard.send(...bytes)
  }
  return { samples, sampleRateHz: RATE_HZ }
}
const key = (from, to, number, velocity = 90) => [[from, 0x90, number, velocity], [to, 0x80, number, 0]]

t.test('a note sounds at its own key and time, unless an octave is given', async (t) => {
  for (const instrument of [HORN, BASS]) {
    const sound = playNotes([note(57, 0.5, 1)], { instrument })
    under(t, centsOff(sound, 0.8, 57), 3, 'cents')
    under(t, rmsDb(sound, 0.4, 0.494), -100, 'dB before')
    over(t, rmsDb(sound, 0.505, 0.515) - rmsDb(sound, 0.55, 0.6), -12, 'dB at once')
  }
  under(t, centsOff(playNotes([note(57, 0, 1)], { octave: 1, tuningHz: 432 }), 0.3, 69 - 0.318), 3, 'cents')
  under(t, centsOff(playNotes([note(36, 0, 1)], { octave: 'auto' }), 0.3, 60), 3, 'cents at a fitted octave')
})

t.test('a plain note is shaped, and one with its own effort is not', async (t) => {
  const levels = (curves) => {
    const sound = playNotes([note(60, 0, 2, { curves })])
    return [0.05, 0.4, 1.6, 1.97].map((time) => rmsDb(sound, time, time + 0.023))
  }
  const [accent, settled, bloom, end] = levels({})
  over(t, accent - settled, 0.7, 'accent, dB')
  over(t, bloom - settled, 1, 'bloom, dB')
  over(t, bloom - end, 2.5, 'taper, dB')
  const level = levels({ effort: { values: [0.7] }, bendSemitones: { values: [0] } })
  under(t, Math.max(...level) - Math.min(...level), 0.6, 'dB')
})

t.test('a horn slurs and tongues, from a Score and a keyboard alike, and a bass plucks each key', async (t) => {
  const slur = [note(65, 0, 1), note(67, 1, 2, { slurred: true })]
  for (const sound of [playNotes(slur), playKeys([...key(0, 1.04, 65), ...key(1, 2, 67)], 2)]) {
    near(t, dipDb(sound, 1), 4.5, 1.5, 'dip of a slur, dB')
    under(t, centsOff(sound, 1.05, 67), 5, 'cents')
    under(t, partialDb(sound, 1.1, 1.4, keyToHz(65)), -75, 'the first key, dB')
  }
  over(t, dipDb(playNotes([note(65, 0, 1), note(65, 1, 2)]), 1), 12, 'dip of a tongue, dB')
  over(t, dipDb(playKeys([...key(0, 0.995, 65), ...key(1, 2, 65)], 2), 1), 7, 'from a keyboard')
  const plucked = playNotes([note(45, 0, 1), note(47, 1, 2, { slurred: true })], { instrument: BASS })
  over(t, rmsDb(plucked, 1.02, 1.08) - rmsDb(plucked, 0.9, 0.96), 8, 'a new pluck, dB')
})

t.test('eight notes sound at once, and a ninth takes the place of the oldest', async (t) => {
  const keys = [60, 61, 62, 63, 64, 65, 66, 67], notes = keys.map((k, i) => note(k, i / 100, 1.5, { force: 0.5 }))
  const heard = (sound) => [59, ...keys, 68].filter((k) => partialDb(sound, 0.9, 1.4, keyToHz(k)) > -50)
  t.same(heard(playNotes(notes)), keys)
  t.same(heard(playKeys(keys.flatMap((k, i) => key(i / 400, 1.5, k, 70)), 1.5)), keys)
  const nine = [...notes, note(68, 0.5, 1.5, { force: 0.5 })]
  t.equal(partOf({ notes: nine }).crowdedCount, 1)
  t.same(heard(playNotes(nine)), [...keys.slice(1), 68])
})

t.test('a key that stays down under another comes back, and the pedal and a panic end notes', async (t) => {
  const both = playKeys([...key(0, 2, 60), ...key(0.5, 2, 64)], 1.5)
  over(t, Math.min(standsOutDb(both, 1, 60), standsOutDb(both, 1, 64)), 20, 'dB')
  under(t, centsOff(playKeys([...key(0, 2, 60), ...key(0.5, 0.58, 62)], 1), 0.7, 60), 5, 'a trill returns, cents')
  const pedalled = playKeys([[0, 0xb0, 64, 127], ...key(0, 0.2, 60), [1, 0xb0, 64, 0]], 1.6)
  over(t, rmsDb(pedalled, 0.8, 0.9), -35, 'held, dB')
  under(t, rmsDb(pedalled, 1.4, 1.6), -100, 'let go, dB')
  under(t, rmsDb(playKeys([...key(0, 9, 60).slice(0, 1), [0.5, 'panic']], 1.2), 1, 1.2), -100, 'after a panic, dB')
})

t.test("a wind controller's breath and bend are followed", async (t) => {
  const breath = Array.from({ length: 100 }, (_, i) => [i / 100, 0xb0, 2, 25 + i])
  const sound = playKeys([...breath, ...key(0.01, 2, 60), [1.2, 0xe0, 0, 96], [1.6, 0xb0, 2, 0]], 2)
  near(t, rmsDb(sound, 1, 1.1) - rmsDb(sound, 0.08, 0.12), 24, 2, 'swell, dB')
  under(t, centsOff(sound, 1.4, 61), 3, 'cents')
  under(t, rmsDb(sound, 1.8, 1.9), -90, 'with no breath, dB')
})

t.test('a part does not depend on the blocks, and can be entered in mid-note and looped', async (t) => {
  const run = (blockSamples, fromSeconds, loopSeconds) => {
    const engine = newEngine(), player = new TrackPlayer(engine), samples = new Float32Array(2 * RATE_HZ)
    player.setPart({ ...partOf({ notes: [note(60, 0.1, 0.4), note(67, 0.6, 0.9)] }), loopSeconds })
    player.seek(fromSeconds)
    for (let at = 0; at < samples.length; at += blockSamples) {
      engine.process(samples.subarray(at, at + blockSamples), samples.subarray(at, at + blockSamples))
    }
    return { samples, sampleRateHz: RATE_HZ }
  }
  t.ok(isSameSound(run(77, 0).samples, run(48000, 0).samples))
  under(t, centsOff(run(128, 0.7), 0.1, 67), 3, 'cents')
  const looped = run(128, 3600, 1)
  under(t, Math.max(centsOff(looped, 1.25, 60), centsOff(looped, 1.75, 67)), 3, 'cents')
})

t.test('each mute has its own colour', async (t) => {
  const flat = madeUpInstrument([{ key: 48, shapeDb: () => -40 }])
  const bands = (hornMute) => {
    const sound = playNotes([note(48, 0, 0.6)], { instrument: flat, hornMute })
    const [low, middle, high] = [[200, 600], [800, 1200], [1600, 2000]].map((band) => bandDb(sound, 0.3, 0.4, ...band))
    return { body: low - middle, bite: high - middle, levelDb: rmsDb(sound, 0.3, 0.4) }
  }
  const [open, straight, cup, harmon] = [null, 'straight', 'cup', 'harmon'].map(bands)
  over(t, straight.bite - open.bite, 6, 'straight, dB')
  under(t, cup.bite - open.bite, -6, 'cup, dB')
  under(t, harmon.body - straight.body, -6, 'harmon, dB')
  near(t, open.levelDb - harmon.levelDb, 6, 0.5, 'loss, dB')
})

t.test('a morph moves toward another instrument, by each method', async (t) => {
  const bright = madeUpInstrument([{ shapeDb: (hz) => -30 + hz / 400 }])
  const colour = (options) => brightnessDb(playNotes([note(60, 0, 0.8)], options), 0.4, 0.7, keyToHz(60))
  const [from, to] = [colour({}), colour({ instrument: bright })]
  const lineup = { lead: HORN, section: [], morphTo: bright }
  for (const morphMethod of ['linear', 'lsf', 'flow']) {
    near(t, colour({ lineup, morph: 1, morphMethod }), to, 1.5, `${morphMethod}, all the way, dB`)
    near(t, colour({ lineup, morph: 0.5, morphMethod }), (from + to) / 2, 4, `${morphMethod}, halfway, dB`)
  }
})
