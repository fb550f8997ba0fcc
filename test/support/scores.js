// Scores written out by the tests.
import { EMPTY_SCORE } from '#src/score/score.js'

export function note(key, startSeconds, endSeconds, more = {}) {
  return { key, startSeconds, endSeconds, force: 0.7, attack: 0.5, slurred: false, curves: {}, ...more }
}

/** Each track is a list of notes, or a whole `Track`. */
export function scoreOf(...tracks) {
  const whole = tracks.map((track, i) => (Array.isArray(track) ? { name: `Part ${i + 1}`, notes: track } : track))
  const seconds = Math.max(0, ...whole.flatMap(({ notes }) => notes.map(({ endSeconds }) => endSeconds)))
  return { ...EMPTY_SCORE, tracks: whole, seconds }
}
