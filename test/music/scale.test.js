import t from 'tap'
import { CHORD_QUALITIES, chordMask } from '#src/music/chord.js'
import { SCALE_NAMES, allowedNotes, parseKey } from '#src/music/key.js'
import { NOTE_NAMES, isAllowed, nearestAllowedKey, noteName } from '#src/music/scale.js'
import { musicSettings } from '#src/music/settings.js'

const names = (mask) => NOTE_NAMES.filter((_, key) => isAllowed(key, mask)).join(' ')
const OFF = { key: null, scale: null, chord: null }

const SCALES = {
  'chromatic': NOTE_NAMES.join(' '),
  'major': 'C D E F G A B',
  'minor': 'C D Eb F G Ab Bb',
  'harmonic-minor': 'C D Eb F G Ab B',
  'melodic-minor': 'C D Eb F G A B',
  'dorian': 'C D Eb F G A Bb',
  'phrygian': 'C C# Eb F G Ab Bb',
  'lydian': 'C D E F# G A B',
  'mixolydian': 'C D E F G A Bb',
  'locrian': 'C C# Eb F F# Ab Bb',
  'pentatonic': 'C D E G A',
  'minor-pentatonic': 'C Eb F G Bb',
  'blues': 'C Eb F F# G Bb',
  'bebop': 'C D E F G A Bb B',
  'whole-tone': 'C D E F# Ab Bb',
  'diminished': 'C D Eb F F# Ab A B',
  'altered': 'C C# Eb E F# Ab Bb',
  'lydian-dominant': 'C D E F# G A Bb',
  'phrygian-dominant': 'C C# E F G Ab Bb',
  'dominant-diminished': 'C C# Eb E F# G A Bb',
  'half-diminished': 'C D Eb F F# Ab Bb',
  'major-blues': 'C D Eb E G A',
}
/** Each set of notes, and the symbols that give it. */
const CHORDS = {
  'C E G': 'C Cmaj CM C/E c/g',
  'C Eb G': 'Cm Cmin C- Cmi',
  'C Eb F#': 'Cdim C° Co',
  'C E Ab': 'Caug C+ C(#5)',
  'C G': 'C5 C(no3)',
  'C D G': 'Csus2',
  'C F G': 'Csus4 Csus C4 CSUS4',
  'C E G A': 'C6',
  'C Eb G A': 'Cm6 C-6',
  'C D E G A': 'C6/9 C69 C6(9) C6/9/E',
  'C E G Bb': 'C7 C/Bb C⁷ Cdom7',
  'C E G B': 'Cmaj7 CΔ7 CΔ C∆7 C△7 C^7 C^ CM7 Cma7 CMA7 CMaj7 C7M Cj7',
  'C Eb G Bb': 'Cm7 Cmin7 C-7 C−7 CMI7',
  'C Eb F# Bb': 'Cm7b5 Cø7 Cø CØ C∅7 C-7♭5 Cm7(b5) Cm7-5',
  'C Eb F# A': 'Cdim7 C°7 Cº7 C˚7 Co7 C07 CDim7',
  'C Eb G B': 'Cmmaj7 Cm(maj7) CmM7 C-Δ7 Cm/maj7',
  'C F G Bb': 'C7sus4 C7sus Csus7',
  'C D E Ab Bb': 'C9#5 C+9 Caug9',
  'C D Eb G B': 'Cmmaj9 Cm9(maj7)',
  'C D E G': 'Cadd9 C(add9) C(9) C2 C/D',
  'C D Eb G': 'Cmadd9 Cm(add9)',
  'C D E G Bb': 'C9 C7(9)',
  'C D E G B': 'Cmaj9 CΔ9',
  'C D Eb G Bb': 'Cm9',
  'C C# E G Bb': 'C7b9 C7(b9) C7-9',
  'C Eb E G Bb': 'C7#9 C7(♯9) C7+9',
  'C E Ab Bb': 'C7#5 C+7 C7+',
  'C Eb E Ab Bb': 'C7alt Calt C7(alt)',
  'C E F# G Bb': 'C7#11',
  'C E F# G B': 'Cmaj7#11 CΔ7(#11) CΔ#11',
  'C C# E F# G Bb': 'C7(b9,#11) C7#11b9',
  'C D Eb F G Bb': 'Cm11',
  'C Eb F G Bb': 'Cm7(11)',
  'C D Eb F# Bb': 'Cø9',
  'C D E G A Bb': 'C13',
  'C C# F G A Bb': 'C13sus(b9)',
  'C# F Ab Bb': 'Bb-7 bbm7 B♭m7',
  'C F# A': 'F♯dim',
}

t.test('scales give their notes', async (t) => {
  t.same(Object.fromEntries(SCALE_NAMES.map((scale) => [scale, names(allowedNotes({ ...OFF, scale }))])), SCALES)
  t.equal(names(allowedNotes(OFF)), '')
})

t.test('a key may name its mode; a scale wins over that, and a chord over both', async (t) => {
  const notes = (key, more) => names(allowedNotes({ ...OFF, key, ...more }))
  for (const key of ['F', 'f', 'F major', 'Dm', 'dm', 'D minor', 'Dmin', 'D-', 'G dorian', 'D Aeolian', 'D-minor']) {
    t.equal(notes(key), 'C D E F G A Bb', key)
  }
  t.same(['B flat', 'B-flat major', 'F sharp minor'].map((key) => parseKey(key).tonicFifths), [-2, -2, 6])
  t.equal(notes('Cm', { scale: 'harmonic-minor' }), SCALES['harmonic-minor'])
  t.equal(notes('F', { scale: 'minor', chord: 'bbm7' }), 'C# F Ab Bb')
  t.same(['H', 'A7', 'C2741', 'Cconstructor', ''].filter((text) => parseKey(text)), [])
})

t.test('chords are read as musicians write them', async (t) => {
  for (const [notes, symbols] of Object.entries(CHORDS)) {
    t.same(symbols.split(' ').filter((symbol) => names(chordMask(symbol)) !== notes), [], notes)
  }
  t.ok(CHORD_QUALITIES.every((quality) => chordMask(`C${quality}`)))
  t.same(['H7', 'Cconstructor', '', 'C77', 'C8', 'C/H', 'C/', 'Cmaj7x', 'C7b', 'C7\n7'].filter(chordMask), [])
  t.match(musicSettings.safeParse({ chord: 'Cmajor8' }).error.issues[0].message, 'not "Cmajor8"')
})

t.test('the nearest key is nearest on either side', async (t) => {
  t.same([61.9, 62.1, 65.4, 65.6, 69.6].map((key) => nearestAllowedKey(key, chordMask('C'))), [60, 64, 64, 67, 72])
  t.equal(nearestAllowedKey(61.4, 0), 61)
  t.same([60, 58.4, 0].map(noteName), ['C4', 'Bb3', 'C-1'])
})
