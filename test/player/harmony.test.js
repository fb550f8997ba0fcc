import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { Engine } from '#src/engine/engine.js'
import { MidiSection } from '#src/engine/midi-section.js'
import { settingsChangeSchema } from '#src/engine/settings.js'
import { chordMask } from '#src/music/chord.js'
import { harmonize } from '#src/player/harmonize.js'
import { harmonyKey } from '#src/player/harmony.js'
import { sing } from '#src/voice/demo/singer.js'
import { near, over, under } from '#test/hearing.js'
import { brightnessDb, partialDb, rmsDb } from '#test/listen.js'
import { madeUpInstrument } from '#test/made-up-instrument.js'
import { HORN, playNotes, standsOutDb } from '#test/played.js'
import { note } from '#test/scores.js'
import { setupOf } from '#test/setup.js'

function voiced(leadKey, changes, heldNotes) {
  const { harmony } = setupOf(changes, undefined, heldNotes).player
  return Array.from({ length: harmony.voiceCount }, (_, voice) => harmonyKey(leadKey, voice, harmony))
}

t.test('an interval is that many steps of any major scale, from each of its notes', async (t) => {
  const scale = Array.from({ length: 50 }, (_, i) => 26 + 12 * Math.floor(i / 7) + [0, 2, 4, 5, 7, 9, 11][i % 7])
  for (let interval = 1; interval <= 15; interval++) {
    const found = scale.slice(21, 28).map((key) => voiced(key, { key: 'D', harmony: `${interval},-${interval}` }))
    t.same(found, found.map((_, i) => [scale[20 + i + interval], scale[22 + i - interval]]), `interval ${interval}`)
  }
})

t.test('voices follow a chord or held keys, and with neither move in parallel', async (t) => {
  t.same(voiced(72, { chord: 'F7', harmony: '-3,-5' }), [69, 65])
  t.same(voiced(72, { harmony: '-3' }, chordMask('Fm')), [68])
  t.same(voiced(72, { harmony: '−3, +5' }), [68, 79])
  t.same(voiced(72, { chord: 'C6', harmony: 'close' }), [69, 67, 64])
  t.same(voiced(74, { chord: 'C6', harmony: 'close' }), [69, 67, 64], 'a ninth stands in for the root')
  t.same(voiced(72, { chord: 'C6', harmony: 'Drop 2' }), [67, 64, 57])
  t.same(voiced(72, { key: 'C', harmony: 'close' }), [69, 65, 62])
  t.same(voiced(72, { harmony: '-8', section: 'a,b' }), [60, 72])
})

t.test('a close voicing of a large chord leaves out the root, and then the fifth', async (t) => {
  for (const [chord, leadKey, keys] of [
    ['A7b9', 73, [70, 67, 64]], ['A7b9', 69, [67, 64, 61]], ['C9', 74, [70, 67, 64]], ['Dm9', 77, [72, 69, 65]],
    ['Cmaj7#11', 78, [76, 71, 67]], ['G13', 76, [71, 69, 65]], ['C7#9', 75, [70, 67, 64]],
  ]) t.same(voiced(leadKey, { chord, harmony: 'close' }), keys, chord)
})

t.test('a bad interval is named', async (t) => {
  const mistake = (harmony) => settingsChangeSchema.safeParse({ harmony }).error?.issues[0].message
  for (const wrong of ['0', '16', '3.5', 'third', '']) t.match(mistake(`-3,${wrong}`), `"${wrong}" is no interval`)
  t.match(mistake('3,3,3,3,3'), /at most 4/)
})

t.test('a section plays its keys on its own instruments, to either side, at about one level', async (t) => {
  const notes = [note(67, 0, 1)], bright = madeUpInstrument([{ shapeDb: () => -30 }])
  const lineup = { lead: HORN, section: [HORN, bright], morphTo: null }
  const sound = playNotes(notes, { key: 'C', harmony: '-3,-5', lineup })
  const leftDb = (key) => partialDb(sound.left, 0.3, 0.5, keyToHz(key)) - partialDb(sound.right, 0.3, 0.5, keyToHz(key))
  over(t, Math.min(...[67, 64, 60].map((key) => standsOutDb(sound, 0.3, key))), 15, 'dB')
  t.same([67, 64, 60].map((key) => Math.round(leftDb(key)) + 0), [0, 8, -8])
  over(t, brightnessDb(sound, 0.3, 0.4, keyToHz(60)) - brightnessDb(sound, 0.3, 0.4, keyToHz(64)), 6, 'brighter, dB')
  near(t, rmsDb(sound, 0.3, 0.8), rmsDb(playNotes(notes), 0.3, 0.8), 1, 'dB')
})

t.test('a unison never cancels for long', async (t) => {
  const sound = playNotes([note(60, 0, 4)], { harmony: '1,1,1' })
  const levels = Array.from({ length: 14 }, (_, i) => rmsDb(sound.left, 0.4 + i / 4, 0.65 + i / 4))
  under(t, Math.max(...levels) - Math.min(...levels), 8, 'dB')
  over(t, Math.min(...levels), -35, 'dB')
})

t.test('voices move when the chord changes under a held note', async (t) => {
  const [major, minor] = ['C', 'Cm'].map(chordMask).map((notes) => ({ allowedNotes: notes, chordNotes: notes }))
  const tonalityAt = (seconds) => (seconds < 1 ? major : minor)
  const sound = playNotes([note(67, 0, 2)], { harmony: '-3', tonalityAt })
  over(t, standsOutDb(sound, 0.5, 64), 20, 'dB')
  under(t, standsOutDb(sound, 1.2, 64), -20, 'dB')
  const [{ notes }] = harmonize({ name: '', notes: [note(67, 0, 0.9), note(67, 0.97, 2)] }, '-3', tonalityAt)
  t.same(notes.map(({ key }) => key), [64, 63])
})

t.test('as MIDI the voices take the next channels but 10, and none hangs when the harmony is turned off', async (t) => {
  const sent = [], settings = { key: 'C', harmony: '-3,-5', midiChannel: 8, transposeSemitones: 1 }
  const { player, midi } = setupOf(settings)
  const section = new MidiSection({ send: (...bytes) => sent.push(bytes) }, player.harmony, midi)
  section.send(0xe7, 0, 65)
  section.send(0x97, 68, 90)
  section.configure(setupOf({}).player.harmony, midi)
  section.send(0xe7, 1, 65)
  section.send(0x87, 68, 64)
  t.same(sent.map(([status, data]) => [status, data]), [
    [0xe7, 0], [0xe8, 0], [0xea, 0], [0x97, 68], [0x98, 65], [0x9a, 61],
    [0xe7, 1], [0xe8, 1], [0xea, 1], [0x87, 68], [0x88, 65], [0x8a, 61],
  ])
})

t.test("a harmony that comes in within a phrase has the lead's bend range before its first note", async (t) => {
  const sent = []
  const engine = new Engine(48000, madeUpInstrument(), setupOf({}), { send: (...bytes) => sent.push(bytes) })
  const { samples } = sing([{ startSeconds: 0.2, endSeconds: 0.5, pitchHz: 262 }], { seconds: 0.7, noiseDb: -75 })
  engine.process(samples, samples.slice())
  engine.configure(setupOf({ key: 'C', harmony: '-3' }))
  engine.process(samples, samples.slice())
  const onSecond = sent.filter(([status, data]) => status === 0x91 || (status === 0xb1 && data === 6))
  t.match(onSecond, [[0xb1, 6, setupOf({}).midi.bendRangeSemitones], [0x91, 57]])
})
