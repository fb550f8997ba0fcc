import t from 'tap'
import { Random } from '#src/dsp/random.js'
import { warpPath } from '#src/studio/morph/time-warp.js'
import { Timeline, alignTakes } from '#src/studio/morph/timeline.js'
import { sing } from '#src/voice/demo/singer.js'
import { sung, takeOf, under } from '#test/takes.js'

const EARLY = [0.2, 0.5, 1.2, 1.5, 2.1], LATE = [0.5, 1.1, 1.5, 2.1, 2.4]
const phrase = (notes) => takeOf(sing(notes, { sampleRateHz: 16000, noiseDb: -70 }))

/** One unbroken note, in which something changes at each of `times`. */
function legato(times, curves) {
  const indexAt = (seconds) => Math.min(3, times.findLastIndex((time) => time <= times[0] + seconds))
  return phrase([{ startSeconds: times[0], endSeconds: times[4], ...curves(indexAt) }])
}

function largestMissMs(first, second, alignment) {
  const matches = alignTakes(first, second, alignment)
  return 1000 * Math.max(...EARLY.slice(0, 4).map((early, i) =>
    Math.min(...matches.map(([a, b]) => Math.hypot(a - early, b - LATE[i])))))
}

t.test('timbre lines up the vowels of two singers', async (t) => {
  const vowels = (times, pitchHz) =>
    legato(times, (indexAt) => ({ pitchHz, vowel: (seconds) => 'aiue'[indexAt(seconds)] }))
  under(t, largestMissMs(vowels(EARLY, 120), vowels(LATE, 210), 'timbre'), 25, 'ms')
})

t.test('pitch lines up a melody in two keys, on different vowels', async (t) => {
  const melody = (times, hz, vowel) =>
    legato(times, (indexAt) => ({ vowel, pitchHz: (seconds) => hz * [1, 1.25, 1.5, 1.12][indexAt(seconds)] }))
  under(t, largestMissMs(melody(EARLY, 120, 'a'), melody(LATE, 200, 'i'), 'pitch'), 25, 'ms')
})

t.test('rhythm lines up the attacks of unlike notes', async (t) => {
  const beats = (times, pitchHz, vowels) =>
    phrase(times.slice(0, 4).map((startSeconds, i) =>
      ({ startSeconds, endSeconds: startSeconds + 0.2, pitchHz: pitchHz + 30 * i, vowel: vowels[i] })))
  under(t, largestMissMs(beats(EARLY, 120, 'aiue'), beats(LATE, 250, 'ioaa'), 'rhythm'), 25, 'ms')
})

t.test('none stretches evenly', async (t) => {
  const matches = alignTakes(takeOf(sung(120, 'a', { seconds: 0.6 })), takeOf(sung(120, 'a', { seconds: 2.6 })), 'none')
  t.ok(matches.every(([a, b]) => Math.abs(b - 3 * a) < 1e-5))
})

t.test('a held note is stretched evenly, and never frozen', async (t) => {
  const timeline = new Timeline(
    alignTakes(takeOf(sung(120, 'a', { seconds: 1 })), takeOf(sung(120, 'a', { seconds: 2 })), 'timbre'), [0.5, 0.5],
  )
  const misses = [0.25, 0.5, 0.75].map((part) => Math.abs(timeline.at(0.2 + 1.5 * part).firstSeconds - 0.2 - part))
  under(t, 1000 * Math.max(...misses), 60, 'ms')
})

t.test('a long warp, found from coarse to fine, follows a known one', async (t) => {
  const random = new Random(4), knots = Array.from({ length: 700 }, () => 2 * random.nextSigned())
  const curve = (frame) => knots[Math.floor(frame / 10)]
  const source = (frame) => 0.8 * frame + 120 * Math.sin((Math.PI * frame) / 1500)
  const features = (length, valueAt) =>
    ({ values: Float32Array.from({ length }, (_, frame) => valueAt(frame)), width: 1 })
  const path = warpPath(features(6000, (frame) => curve(source(frame))), features(4800, curve))
  under(t, path.reduce((sum, [a, b]) => sum + Math.abs(source(a) - b), 0) / path.length, 1.5, 'frames')
})
