import t from 'tap'
import { NOTE_NAMES, allowedNotes, chordMask, isAllowed, nearestAllowedKey, noteName } from '#src/music/scale.js'

const names = (mask) => NOTE_NAMES.filter((_, key) => isAllowed(key, mask)).join(' ')
const OFF = { key: null, scale: null, chord: null }

t.test('keys, scales and chords give their notes', async (t) => {
  t.equal(names(allowedNotes(OFF)), '')
  t.equal(names(allowedNotes({ ...OFF, key: 'F' })), 'C D E F G A Bb')
  t.equal(names(allowedNotes({ ...OFF, scale: 'blues' })), 'C Eb F F# G Bb')
  t.equal(names(allowedNotes({ key: 'F', scale: 'minor', chord: 'bbm7' })), 'C# F Ab Bb')
  t.equal(names(chordMask('F♯dim')), 'C F# A')
  t.same(['H7', 'Cconstructor', ''].map(chordMask), [undefined, undefined, undefined])
})

t.test('the nearest key is nearest on either side', async (t) => {
  t.same([61.9, 62.1, 65.4, 65.6, 69.6].map((key) => nearestAllowedKey(key, chordMask('C'))), [60, 64, 64, 67, 72])
  t.equal(nearestAllowedKey(61.4, 0), 61)
  t.same([60, 58.4, 0].map(noteName), ['C4', 'Bb3', 'C-1'])
})
