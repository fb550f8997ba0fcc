// Which key a score is in.
import type { Key } from '../music/key.js'
import { WHITE_KEYS, isAllowed, maskAbove } from '../music/scale.js'
import { heldPitch, lengthSeconds, withNotes } from './notes.js'
import type { KeySignature, Note, Score } from './score.js'

/** How well each semitone above the tonic suits a key: the tonic most, then its triad, then the rest of the scale. */
const FITS = {
  major: [4, 0, 2.5, 0, 3, 2.5, 0, 3.5, 0, 2.5, 0, 2],
  // The seventh is shared between the natural and the harmonic scale.
  minor: [4, 0, 2.5, 3, 0, 2.5, 0, 3.5, 2.25, 0, 1.5, 0.75],
}
/** The tonics of the keys from seven flats on, by fifths. */
const TONICS = 'Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#'.split(' ')
/** Of two signatures for one key, the one from five flats to six sharps is chosen. */
const MOST_FLATS = 5
/** A minor key's tonic is three fifths above that of the major key with its signature. */
const MINOR_FIFTHS = 3
/** Tunes tend to end at home, so the last note counts as this share of the whole take on top of its own length. */
const LAST_NOTE_SHARE = 0.1
/** With fewer different notes, too many keys fit alike. */
const FEWEST_PITCH_CLASSES = 4

/** The major or minor key that best fits these notes, or undefined when they are too few to tell. */
export function findKey(notes: readonly Note[]): KeySignature | undefined {
  const seconds = new Array<number>(12).fill(0)
  const classOf = (note: Note): number => ((Math.round(heldPitch(note)) % 12) + 12) % 12
  for (const note of notes) seconds[classOf(note)] += lengthSeconds(note)
  if (seconds.filter((time) => time > 0).length < FEWEST_PITCH_CLASSES) return undefined
  seconds[classOf(notes[notes.length - 1])] += LAST_NOTE_SHARE * seconds.reduce((sum, time) => sum + time)

  let best: KeySignature | undefined
  let bestFit = -Infinity
  for (const mode of ['major', 'minor'] as const) {
    for (let sharps = -MOST_FLATS; sharps < 12 - MOST_FLATS; sharps++) {
      const fifths = sharps + (mode === 'minor' ? MINOR_FIFTHS : 0)
      const tonicClass = (7 * (fifths + 12)) % 12
      const fit = FITS[mode].reduce((sum, weight, step) => sum + weight * seconds[(tonicClass + step) % 12], 0)
      if (fit <= bestFit) continue
      bestFit = fit
      best = { sharps, mode }
    }
  }
  return best
}

/** The scale that a signature stands for, as a mask. */
export const notesOfSignature = (sharps: number): number => maskAbove(WHITE_KEYS, 7 * sharps)

/** A mode takes the signature that has its notes. Any other scale takes that of the major or minor on its tonic. */
export function signatureOf({ tonic, tonicFifths, notes }: Key): KeySignature {
  const isMinor = isAllowed(tonic + 3, notes) && !isAllowed(tonic + 4, notes)
  // From lydian to locrian.
  const modes = Array.from({ length: 7 }, (_, flats) => tonicFifths + 1 - flats)
  const sharps = modes.find((count) => notesOfSignature(count) === notes) ??
    tonicFifths - (isMinor ? MINOR_FIFTHS : 0)
  return { sharps: Math.abs(sharps) > 7 ? sharps - 12 * Math.sign(sharps) : sharps, mode: isMinor ? 'minor' : 'major' }
}

/** As in 'F# minor'. */
export function keyName({ sharps, mode }: KeySignature): string {
  return `${TONICS[TONICS.indexOf('C') + sharps + (mode === 'minor' ? MINOR_FIFTHS : 0)]} ${mode}`
}

export function transposedKey(key: KeySignature, semitones: number): KeySignature {
  if (semitones % 12 === 0) return key
  // A semitone is seven fifths, less some octaves.
  return { ...key, sharps: ((((key.sharps + 7 * semitones + MOST_FLATS) % 12) + 12) % 12) - MOST_FLATS }
}

/** Moves every key but the drums', and the signature with them. */
export function transposed(score: Score, semitones: number): Score {
  if (semitones === 0) return score
  const moved = withNotes(score, ({ notes, isDrums }) =>
    isDrums ? notes : notes.map((note) => ({ ...note, key: note.key + semitones })),
  )
  return score.keySignature ? { ...moved, keySignature: transposedKey(score.keySignature, semitones) } : moved
}
