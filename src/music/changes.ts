// The notes that suit each chord of a chart.
import type { Chart } from './chart.js'
import type { Chord } from './chord.js'
import { type KeySettings, type ScaleName, keyOf, scaleMask } from './key.js'
import { NO_NOTES, PITCH_CLASSES, isAllowed } from './scale.js'

/** Both are masks. With no chord, `chordNotes` is `NO_NOTES` and `allowedNotes` is the key's, if there is one. */
export interface Change {
  symbol: string
  /** A scale that holds the chord, for a melody to snap to. */
  allowedNotes: number
  chordNotes: number
}

/** Of scales that suit a chord and its neighbours equally, the first is taken. */
const CHORD_SCALES: ScaleName[] = [
  'major', 'mixolydian', 'dorian', 'lydian', 'minor', 'phrygian', 'locrian', 'melodic-minor', 'half-diminished',
  'lydian-dominant', 'phrygian-dominant', 'altered', 'whole-tone', 'diminished', 'dominant-diminished',
]
/** How many chords on either side tell the key of the moment. Each counts for less than the one nearer. */
const NEIGHBOUR_COUNT = 4

const tonesOf = (mask: number): number[] => PITCH_CLASSES.filter((pitchClass) => isAllowed(pitchClass, mask))

/** @param weights How much each pitch class is heard about the chord. */
function scaleFor({ root, notes }: Chord, weights: number[]): number {
  // A scale of eight notes does not win by its size, nor one of six by leaving a note out.
  const fit = (scale: number): number =>
    tonesOf(scale).reduce((sum, pitchClass) => sum + weights[pitchClass], 0) / Math.max(7, tonesOf(scale).length)
  const all = CHORD_SCALES.map((name) => scaleMask(root, name)).filter((scale) => (scale & notes) === notes)
  // The diminished scales hold both thirds, and would suit a triad or a plain seventh wherever the mode changes.
  const plain = all.filter((scale) => tonesOf(scale).length < 8)
  const holding = (tonesOf(notes).length <= 4 && plain.length > 0 ? plain : all)
    // A dominant nearby would give a minor chord the melodic scale, and with it a sixth that is outside the key.
    .filter((scale) => scale !== scaleMask(root, 'melodic-minor') || isAllowed(root + 11, notes))
  return holding.reduce((best, scale) => (fit(scale) > fit(best) + 1e-9 ? scale : best), holding.at(0) ?? notes)
}

/**
 * Gives the change in force at any bar, counted from the top of the chart, which repeats both ways. The same object is
 * returned throughout a chord. A `key` counts as a neighbour of every chord; a `scale` is kept, and the chord's
 * tones are added to it.
 */
export function changesOf(chart: Chart, settings: Pick<KeySettings, 'key' | 'scale'>): (bar: number) => Change {
  const { chords, barCount } = chart
  const keyNotes = keyOf(settings)?.notes ?? NO_NOTES
  const notesOf = (index: number): number => chords.at(index % chords.length)?.chord?.notes ?? NO_NOTES
  const changes = chords.map(({ symbol, chord }, i) => {
    const chordNotes = chord?.notes ?? NO_NOTES
    if (chord === null || settings.scale !== null) return { symbol, allowedNotes: keyNotes | chordNotes, chordNotes }
    const weights = PITCH_CLASSES.map((pitchClass) => {
      let weight = Number(isAllowed(pitchClass, keyNotes))
      for (let away = 1; away <= NEIGHBOUR_COUNT; away++) {
        for (const index of [i - away, i + away]) if (isAllowed(pitchClass, notesOf(index))) weight += 1 / away
      }
      return weight
    })
    return { symbol, allowedNotes: scaleFor(chord, weights), chordNotes }
  })
  return (bar) => {
    const place = bar - Math.floor(bar / barCount) * barCount
    let [low, high] = [0, chords.length - 1]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if (chords[middle].bar <= place) low = middle
      else high = middle - 1
    }
    return changes[low]
  }
}
