import type { HeldPitch } from './intonation.js'

export interface SungKey {
  /** As in 'F#' or 'Bb', ready for `--key`. */
  tonic: string
  mode: 'major' | 'minor'
  /** The key signature, with flats below 0. */
  sharps: number
}

/** How well each semitone above the tonic suits a key: the tonic most, then its triad, then the rest of the scale. */
const FITS = {
  major: [4, 0, 2.5, 0, 3, 2.5, 0, 3.5, 0, 2.5, 0, 2],
  // The seventh is shared between the natural and the harmonic scale.
  minor: [4, 0, 2.5, 3, 0, 2.5, 0, 3.5, 2.25, 0, 1.5, 0.75],
}
const FIFTHS = ['Db', 'Ab', 'Eb', 'Bb', 'F', 'C', 'G', 'D', 'A', 'E', 'B', 'F#', 'C#', 'G#', 'D#']
const MOST_FLATS = 5
/** A minor key's tonic is three fifths above that of the major key with its signature. */
const MINOR_FIFTHS = 3
/** Tunes tend to end at home, so the last note counts as this share of the whole take on top of its own length. */
const LAST_NOTE_SHARE = 0.1
/** With fewer different notes, too many keys fit alike. */
const FEWEST_PITCH_CLASSES = 4

/** The major or minor key that best fits these notes, or undefined when they are too few to tell. */
export function sungKey(notes: HeldPitch[]): SungKey | undefined {
  const seconds = new Array<number>(12).fill(0)
  const classOf = (note: HeldPitch): number => ((Math.round(note.pitch) % 12) + 12) % 12
  for (const note of notes) seconds[classOf(note)] += note.seconds
  if (seconds.filter((time) => time > 0).length < FEWEST_PITCH_CLASSES) return undefined
  seconds[classOf(notes[notes.length - 1])] += LAST_NOTE_SHARE * seconds.reduce((sum, time) => sum + time)

  let best: SungKey | undefined
  let bestFit = -Infinity
  for (const mode of ['major', 'minor'] as const) {
    for (let sharps = -MOST_FLATS; sharps < 12 - MOST_FLATS; sharps++) {
      const fifths = sharps + (mode === 'minor' ? MINOR_FIFTHS : 0)
      const tonicClass = (7 * (fifths + 12)) % 12
      const fit = FITS[mode].reduce((sum, weight, step) => sum + weight * seconds[(tonicClass + step) % 12], 0)
      if (fit <= bestFit) continue
      bestFit = fit
      best = { tonic: FIFTHS[fifths + MOST_FLATS], mode, sharps }
    }
  }
  return best
}
