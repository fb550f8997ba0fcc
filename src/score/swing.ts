// Where the beats of the page fall in time, when pairs of notes are played long and short.

/** The first of each pair of notes of `swungBeats` takes `swingPercent` of the pair, and what lies within moves too. */
export function swung(beat: number, swingPercent: number, swungBeats: number): number {
  const pairBeats = 2 * swungBeats
  const intoPair = beat - Math.floor(beat / pairBeats) * pairBeats
  return beat + Math.min(intoPair, pairBeats - intoPair) * (swingPercent / 50 - 1)
}

/** With swung eighths. Triplets are played as they are written. */
export function swungBeat(beat: number, swingPercent: number): number {
  const isTriplet = Math.abs(8 * beat - Math.round(8 * beat)) > 0.01
  return isTriplet ? beat : swung(beat, swingPercent, 1 / 2)
}
