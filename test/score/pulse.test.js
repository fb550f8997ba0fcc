// Tempo, swing and downbeat, found from notes whose beats are known.
import t from 'tap'
import { arrange } from '#src/score/arrange.js'
import { findPulse } from '#src/score/pulse.js'
import { parseMeter } from '#src/score/settings.js'
import { swungBeat } from '#src/score/swing.js'
import { beatAt, secondsAt } from '#src/score/tempo.js'
import { note, scoreOf } from '#test/scores.js'

/** Lengths in beats, where one below 0 is a rest. */
const SONG = [
  1, 1, 0.5, 0.5, 1, 1.5, 0.5, 2, 1, 0.5, 0.5, 1, 1, 3, -1, 0.5, 0.5, 1, 1, 1, 1.5, 0.5, 1, 1, 1, 1, 1, 1, 4,
]
const BEBOP = [...Array(13).fill(0.5), 1.5, -0.5, ...Array(7).fill(0.5), 3, -1, ...Array(10).fill(0.5), 1, 2]
const FUNK = [0.75, 0.25, 0.5, 0.5, 1, 1, 0.25, 0.25, 0.5, 1, 2, 1, 1 / 3, 1 / 3, 1 / 3, 0.5, 0.5, 1, 0.75, 0.25, 1, 2]
const WALTZ = [2, 1, 1.5, 0.5, 1, 1, 1, 1, 2, -1, 2, 1, 1, 1, 1, 1.5, 0.5, 1, 3]
const LILT = [1, 2, 1, 1.5, 0.5, 1, 2, 1, 1.5, 0.5, 1, 2, 1, 1.5, 0.5, 1, 2, 1, 2, 1, 2, 1, 1.5, 0.5, 1, 2]
const JIG = [
  1, 0.5, 1, 0.5, 0.5, 0.5, 0.5, 1.5, 1, 0.5, 0.5, 0.5, 0.5, 2.5, -0.5, 1, 0.5, 1, 0.5, 0.5, 0.5, 0.5, 1, 0.5, 3,
]

/** A singer who is up to 20 ms early or late, and whose tempo changes by `rush` in 32 beats. */
function sing(lengths, { bpm, from = 0, swingPercent = 50, rush = 0, pause = [Infinity, 0] }) {
  const timeOf = (beat) =>
    2 + ((60 * swungBeat(beat, swingPercent)) / bpm) * (1 - (rush * beat) / 64) + (beat >= pause[0] ? pause[1] : 0)
  let next = from
  const spans = lengths.map((length) => [next, (next = Math.round(12 * (next + Math.abs(length))) / 12)])
    .filter((_, i) => lengths[i] > 0)
  const notes = spans.map(([beat, end], i) => note(60, timeOf(beat) + 0.02 * Math.sin(3.7 * i * i), timeOf(end) - 0.05))
  return { notes, timeOf, beats: spans.map(([beat]) => beat) }
}

for (const [name, lengths, singer] of [
  ['a slow song', SONG, { bpm: 72 }],
  ['a quick song with a pickup', [0.5, 0.5, ...SONG], { bpm: 152, from: -1 }],
  ['swung eighths', BEBOP, { bpm: 160, swingPercent: 64 }],
  ['sixteenths and triplets', FUNK, { bpm: 92 }],
  ['a singer who rushes', SONG, { bpm: 100, rush: 0.12 }],
  ['a singer who drags, in swing', SONG, { bpm: 126, rush: -0.1, swingPercent: 67 }],
  ['a breath that takes its time', SONG, { bpm: 100, pause: [16, 0.2] }],
  ['a waltz', [1, ...WALTZ], { bpm: 138, from: -1, meter: '3/4' }],
  ['a waltz whose pickup leads to long notes', LILT, { bpm: 132, from: -1, meter: '3/4' }],
  ['a jig', JIG, { bpm: 150, meter: '6/8' }],
]) {
  t.test(`${name}: the beats, the swing and the bar lines are found`, async (t) => {
    const { notes, timeOf, beats } = sing(lengths, singer)
    const { tempo, swingPercent } = findPulse(notes, { meter: parseMeter(singer.meter ?? '4/4') })
    const offsMs = beats.map((beat) => 1000 * Math.abs(secondsAt(tempo, swungBeat(beat, swingPercent)) - timeOf(beat)))
    t.ok(Math.max(...offsMs) < 35, `${Math.max(...offsMs).toFixed(0)} ms at worst`)
    t.ok(Math.abs(swingPercent - (singer.swingPercent ?? 50)) <= 3, `swing ${swingPercent}`)
    t.equal(tempo.length > 1, Boolean(singer.rush ?? singer.pause), 'a steady singer gets one tempo')
  })
}

t.test('a downbeat and a swing that are given are kept to', async (t) => {
  const { notes, timeOf } = sing(SONG, { bpm: 100, swingPercent: 62 })
  const { tempo, swingPercent } = findPulse(notes, { downbeatSeconds: timeOf(3) + 0.1, swingPercent: 60 })
  t.same([Math.round(beatAt(tempo, timeOf(7))), swingPercent], [4, 60])
})

t.test('a found swing is that of the eighths, on a finer grid too', async (t) => {
  const { notes } = sing(BEBOP, { bpm: 120, swingPercent: 66 })
  const [{ notes: placed }] = arrange(scoreOf(notes), { bpm: 'auto', grid: '1/16' }).score.tracks
  t.equal(placed.length, notes.length)
  t.ok(placed.every((one, i) => Math.abs(one.startSeconds - notes[i].startSeconds) < 0.035))
})

t.test('free time and a few notes have no pulse, and no grid moves them', async (t) => {
  let seed = 7
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const takes = Array.from({ length: 10 }, () => {
    let seconds = 0
    return Array.from({ length: 24 }, () => note(60, seconds, (seconds += 0.2 * 6 ** random()) - 0.05))
  })
  t.same([...takes, sing(SONG, { bpm: 100 }).notes.slice(0, 4), []].filter((notes) => findPulse(notes)), [])
  const { score, findings } = arrange(scoreOf(takes[0]), { bpm: 'auto', grid: '1/8' })
  t.same([findings.lacksPulse, score.tracks[0].notes], [true, takes[0]])
})
