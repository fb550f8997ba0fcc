// What is done with a whole take in view: the grid, following the singer, and naming the key.
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { arrange } from '#src/score/arrange.js'
import { findKey, keyName, transposed } from '#src/score/key.js'
import { heard, keysOf, syllables, voiceOf } from '#test/midi.js'
import { note, scoreOf } from '#test/scores.js'

/** Spans as 'start-end' in ms, at 120 beats a minute. */
function snapped(spans, settings) {
  const notes = spans.split(' ').map((span) => note(60, ...span.split('-').map((ms) => ms / 1000)))
  return arrange(scoreOf(notes), settings).score.tracks[0].notes
    .map(({ startSeconds, endSeconds }) => `${Math.round(1000 * startSeconds)}-${Math.round(1000 * endSeconds)}`)
    .join(' ')
}

t.test('straight, triplet and swung grids, from a downbeat', async (t) => {
  t.equal(snapped('30-480 730-790', { grid: '1/8' }), '0-500 750-1000')
  t.equal(snapped('150-300 350-480', { grid: '1/8t' }), '167-333 333-500')
  t.equal(snapped('10-290 300-480 800-990', { grid: '1/8', swingPercent: 66 }), '0-330 330-500 830-1000')
  t.equal(snapped('900-1090 1120-1400', { grid: '1/8', swingPercent: 66, downbeatSeconds: 1.1 }), '930-1100 1100-1430')
  t.equal(snapped('10-700', { grid: '1/4', downbeatSeconds: 0.4 }), '400-900', 'nothing goes before the start')
})

t.test('two notes that want one line both stay if there is room', async (t) => {
  t.equal(snapped('490-590 600-900', { grid: '1/8' }), '500-750 750-1000')
  t.equal(snapped('390-490 500-740 750-1000', { grid: '1/8' }), '250-500 500-750 750-1000')
  t.equal(snapped('250-400 430-490 500-740 750-1000', { grid: '1/8' }), '250-500 500-750 750-1000')
})

t.test('the notes of a chord share a line', async (t) => {
  t.equal(snapped('480-990 500-1010 520-1240 1020-1200', { grid: '1/8' }), '500-1000 500-1000 500-1250 1000-1250')
})

t.test('a bend moves with its note', async (t) => {
  const voice = voiceOf([
    { startSeconds: 0.6, endSeconds: 1.6, pitchHz: (s) => keyToHz(60 + 0.45 * Math.exp(-(((s - 0.5) / 0.05) ** 2))) },
  ])
  const receiver = await heard(voice, { grid: '1/4' })
  t.match(receiver.notes, [{ startSeconds: 0.5, endSeconds: 1.5 }])
  t.ok(Math.abs(receiver.pitchAt(1) - 60.45) < 0.05 && Math.abs(receiver.pitchAt(1.12) - 60) < 0.05)
})

const TUNE = [55, 57, 59, 60, 62, 64, 62, 59, 60, 57, 54, 55]
const UNEVEN = [0.1, -0.12, 0.05, -0.1, 0.12, -0.05]
const sung = (keys, offsetOf) =>
  voiceOf(
    syllables(
      keys.map((key, i) => key + offsetOf(i) + UNEVEN[i % UNEVEN.length]),
      { everySeconds: 0.35 },
    ),
  )

t.test('a singer who is flat throughout is brought into tune', async (t) => {
  const voice = sung(TUNE, () => -0.42)
  t.notSame(keysOf(await heard(voice)), TUNE)
  const receiver = await heard(voice, { follow: 'tuning' })
  t.same(keysOf(receiver), TUNE)
  t.ok(Math.abs(receiver.findings.offsetCents + 42) <= 5, `${receiver.findings.offsetCents} cents`)
  t.ok(Math.abs(receiver.pitchAt(0.45) - 55.1) < 0.06, 'the bend keeps only what is left')
  t.same(receiver.findings.key, { mode: 'major', sharps: 1 })
})

t.test('with a key given, more than half a semitone flat is not taken for sharp', async (t) => {
  t.same(
    keysOf(
      await heard(
        sung(TUNE, () => -0.7),
        { follow: 'tuning', key: 'G' },
      ),
    ),
    TUNE,
  )
})

t.test('notes that are in tune are not called flat to suit a scale', async (t) => {
  const notes = [60, 62, 64, 65, 67, 69, 71, 72].map((key, i) => note(key, i, i + 0.9))
  for (const keys of [{ key: 'C', scale: 'blues' }, { chord: 'C7alt' }]) {
    t.equal(arrange(scoreOf(notes), keys).findings.offsetCents, 0)
  }
})

t.test('a singer who sinks by a semitone and a half is followed', async (t) => {
  const keys = [...TUNE, ...TUNE, ...TUNE]
  const voice = sung(keys, (i) => (-1.5 * i) / keys.length)
  t.notSame(keysOf(await heard(voice, { follow: 'tuning' })), keys)
  t.same(keysOf(await heard(voice, { follow: 'drift' })), keys)
})

t.test('every major and minor key is named, with its signature', async (t) => {
  const keyOf = (steps, tonic) => findKey(steps.map((step, i) => note(60 + tonic + step, i, i + 0.5)))
  const names = (steps) =>
    Array.from({ length: 12 }, (_, tonic) => keyOf(steps, tonic))
      .map((key) => `${keyName(key).replace(/ major| (m)inor/, '$1')}:${key.sharps}`)
      .join(' ')
  t.equal(names([0, 2, 4, 5, 7, 9, 7, 4, 2, -1, 0]), 'C:0 Db:-5 D:2 Eb:-3 E:4 F:-1 F#:6 G:1 Ab:-4 A:3 Bb:-2 B:5')
  t.equal(
    names([0, 2, 3, 5, 7, 8, 7, 3, 2, -2, 0]),
    'Cm:-3 C#m:4 Dm:-1 D#m:6 Em:1 Fm:-4 F#m:3 Gm:-2 G#m:5 Am:0 Bbm:-5 Bm:2',
  )
  t.equal(keyOf([0, 7, 0], 0), undefined)
})

t.test('a key that is given writes its signature, and a mode that of its notes', async (t) => {
  const signatureOf = (key, scale) => arrange(scoreOf([]), { key, scale }).score.keySignature.sharps
  const keys = ['Eb', 'F#m', 'Gb', 'F#', 'G#', 'D dorian', 'Bb mixolydian']
  t.same(keys.map((key) => signatureOf(key)), [-3, 3, -6, 6, -4, 0, -3])
  t.same(['blues', 'harmonic-minor', 'bebop'].map((scale) => signatureOf('G', scale)), [-2, -2, 1])
})

t.test('a signature moves with its notes', async (t) => {
  const inF = { ...scoreOf([note(65, 0, 1)]), keySignature: { sharps: -1, mode: 'major' } }
  const names = [2, 9, -1, -12].map((semitones) => keyName(transposed(inF, semitones).keySignature))
  t.same(names, ['G major', 'D major', 'E major', 'F major'])
})
