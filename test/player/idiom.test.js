// The pitch that a player makes of a sung line, live and from a take.
import t from 'tap'
import { mean } from '#src/dsp/math.js'
import { keyToHz } from '#src/dsp/units.js'
import { mapOf } from '#src/instrument/template-map.js'
import { Ensemble } from '#src/player/ensemble.js'
import { LineReader } from '#src/player/line-reader.js'
import { partOf } from '#src/player/part.js'
import { VoiceFrame } from '#src/voice/frame.js'
import { near, under } from '#test/hearing.js'
import { HORN, hornWith } from '#test/played.js'
import { note } from '#test/scores.js'
import { setupOf } from '#test/setup.js'

const HOP_SECONDS = 0.0025
const times = (seconds) => Array.from({ length: Math.round(seconds / HOP_SECONDS) }, (_, hop) => hop * HOP_SECONDS)
const between = (keys, from, to) => keys.slice(Math.round(from / HOP_SECONDS), Math.round(to / HOP_SECONDS))
const swingCents = (keys) => 50 * (Math.max(...keys) - Math.min(...keys))

function ensembleOf(instrument, changes, playsNotes) {
  const { player } = setupOf({ inflection: 0, ...changes }, undefined, 0, { playsNotes })
  return new Ensemble(8000, 20, mapOf(instrument), player, 1, 0)
}

/** The played key at each hop, or NaN. `keyAt` gives NaN for a rest. */
function live(keyAt, seconds, { instrument = HORN, ...changes } = {}) {
  const ensemble = ensembleOf(instrument, changes, false), frame = Object.assign(new VoiceFrame(), { dynamics: 0.6 })
  return times(seconds).map((time) => {
    frame.promptPitchHz = keyToHz(keyAt(time)) || 0
    ensemble.process(frame, true)
    return ensemble.lead.isHolding ? ensemble.lead.gesture.key : NaN
  })
}

function written(notes, { instrument = HORN, ...changes } = {}) {
  const ensemble = ensembleOf(instrument, changes, true), reader = new LineReader(), rest = new VoiceFrame()
  reader.open(partOf({ notes }).lines[0], Infinity, 0)
  return times(notes.at(-1).endSeconds).map((time) => {
    reader.read(time + HOP_SECONDS / 2)
    Object.assign(ensemble.noteOn(0), reader.note)
    ensemble.process(rest, true)
    return ensemble.lead.gesture.key
  })
}

const bent = (key, seconds, bendAt) =>
  [note(key, 0, seconds, { curves: { bendSemitones: { values: times(seconds).map(bendAt) } } })]

/** The keys on which the pitch stays, within a third of a semitone, for this long. */
function dwelt(keys, seconds) {
  const count = Math.round(seconds / HOP_SECONDS)
  const on = keys.map((key) => (Math.abs(key - Math.round(key)) < 0.33 ? Math.round(key) : NaN))
  return on.filter((key, i) => i >= count && on.slice(i - count, i).every((other) => other === key))
    .filter((key, i, all) => key !== all[i - 1])
}

t.test('inflection goes from the sung pitch to the key, and the sound starts as soon', async (t) => {
  const sung = (time) => (time < 0.1 ? NaN : 62.4)
  for (const inflection of [0, 0.5, 1]) {
    const keys = live(sung, 1, { inflection })
    near(t, keys.at(-1), 62 + 0.4 * inflection, 0.005, `key at ${inflection}`)
    t.equal(keys.findIndex(Number.isFinite), 40)
  }
  near(t, live(sung, 1, { tuningHz: 432 }).at(-1), 63 - 0.318, 0.005, 'in another tuning')
  near(t, live(sung, 1, { key: 'B' }).at(-1), 63, 0.005, 'in a scale')
})

t.test('a scoop, a sag and a pitch on the border are each one key', async (t) => {
  for (const sung of [
    (time) => 64 - 2 * Math.exp(-time / 0.04),
    (time) => 64 - 0.65 * time,
    (time) => 64.45 + 0.2 * Math.sin(11 * time - 3),
    (time) => 64 + 1.2 * Math.sin(2 * Math.PI * 5.5 * time) * Math.min(1, time / 0.8),
  ]) t.same(dwelt(live(sung, 1), 0.04), [64], String(sung))
})

t.test('a slur is followed soon, by a singer who is flat too', async (t) => {
  for (const [step, flat, mostMs] of [[2, 0, 65], [-5, 0, 65], [1, 0, 90], [1, 0.35, 90]]) {
    const keys = live((time) => 60 - flat + (time < 0.5 ? 0 : step), 1)
    under(t, 2.5 * keys.findIndex((key) => Math.abs(key - 60 - step) < 0.1) - 500, mostMs, `${step} semitones, ms`)
  }
})

t.test("vibrato lives on about the key, up to the instrument's depth, and a wobble does not", async (t) => {
  for (const [sungCents, vibratoCents, cents] of [[60, 18, 18], [60, 40, 40], [15, 40, 15]]) {
    const bend = (time) => 0.25 + (sungCents / 100) * Math.sin(2 * Math.PI * 5.5 * time)
    const options = { instrument: hornWith({ vibratoCents }) }
    for (const keys of [live((time) => 67 + bend(time), 2, options), written(bent(67, 2, bend), options)]) {
      const held = between(keys, 1, 1 + 5 / 5.5)
      near(t, swingCents(held), cents, 2, 'cents either way')
      near(t, held.reduce((a, b) => a + b) / held.length, 67, 0.02, 'centre')
    }
  }
  under(t, swingCents(written(bent(67, 2, (time) => 0.3 * Math.sin(6 * time)))), 1, 'cents')
})

t.test("a held note starts a little flat and wanders about its key, as in a real horn's recordings", async (t) => {
  const instrument = hornWith({ wanderCents: 8 })
  const cents = written(bent(67, 8, () => 0), { instrument }).map((key) => 100 * (key - 67))
  const held = between(cents, 0.2, 8)
  near(t, cents[1], -14, 2, 'cents at the start')
  near(t, mean(held), 0, 1, 'centre')
  near(t, Math.sqrt(mean(held.map((value) => value * value))), 3, 0.7, 'RMS')
  t.equal(swingCents(live(() => 67.2, 1, { instrument, inflection: 1 })), 0, "and not on the voice's own curve")
})

t.test('each mechanism changes note in its own time', async (t) => {
  for (const [habits, ms] of [[{ mechanism: 'valves' }, 25], [{ mechanism: 'slide' }, 50], [{ changeMs: 80 }, 80]]) {
    const keys = written([note(60, 0, 0.2), note(64, 0.2, 0.4, { slurred: true })], { instrument: hornWith(habits) })
    near(t, 2.5 * keys.filter((key) => key > 60 && key < 64).length, ms, 3, 'ms')
  }
})

t.test('a fall goes through partials, over frets, or smoothly on a slide', async (t) => {
  const fall = (time) => -12 * Math.max(0, time - 1) / 0.8
  const played = (mechanism) => between(written(bent(70, 1.8, fall), { instrument: hornWith({ mechanism }) }), 1.1, 1.8)
  // The middle of each stretch in which the played pitch falls twice as fast as the sung one.
  const breaks = (keys) => keys.map((key, i) => (keys[i - 1] - key > 0.075 ? key : '/')).join(' ').split('/')
    .map((stretch) => stretch.trim().split(' ')).filter(([first]) => first)
    .map((stretch) => Math.floor(stretch[stretch.length >> 1]))
  t.same(breaks(played('valves')), [67, 61], 'from B flat to F, and on to B flat')
  t.same(dwelt(played('frets'), 0.035), [68, 67, 66, 65, 64, 63, 62, 61, 60, 59])
  t.same(breaks(played('slide')), [])
  under(t, live((time) => 70 + fall(time), 1.6).at(-1), 63, 'live, the key')
})

t.test('a slow, deep scoop is played, and a quick one is not', async (t) => {
  const opening = (seconds) => written(bent(67, 1, (time) => -2 * Math.max(0, 1 - time / seconds)))[4]
  near(t, opening(0.25), 66.2, 0.5, 'key')
  t.equal(opening(0.06), 67)
})

t.test('a fitted octave changes only between phrases', async (t) => {
  const phrase = (time) => (time < 1 ? 48 : time < 4 ? 84 : time < 5 ? NaN : 84)
  const keys = live(phrase, 6, { octave: 'auto', inflection: 1 })
  t.same([0.5, 3.9, 5.5].map((time) => Math.round(between(keys, time, 6)[0])), [60, 96, 72])
})
