import { UserError } from '../errors.js'
import { NO_NOTES, WHITE_KEYS, maskAbove } from '../music/scale.js'
import type { Score } from '../score/score.js'
import type { TrackPerformance } from './score-renderer.js'

/** Each sharp in a key signature moves its major scale up a fifth. */
const FIFTH_SEMITONES = 7

/**
 * A MIDI file's tracks, all played on one lineup. With no key or chord given, a harmony follows the key signature.
 * @param trackNumber Counts the tracks that have notes, from 1. Without it, all are played.
 * @param name Starts an error's message.
 */
export function performanceOfFile(
  { tracks, keySignature }: Score, performance: Omit<TrackPerformance, 'track'>, name: string, trackNumber?: number,
): TrackPerformance {
  if (tracks.length === 0) throw new UserError(`${name} has no notes.`)
  if (trackNumber !== undefined && trackNumber > tracks.length) {
    const listed = tracks.map((track, i) => `${i + 1} (${track.name})`).join(', ')
    throw new UserError(`${name} has no track ${trackNumber}. Those with notes are ${listed}.`)
  }
  const track = trackNumber === undefined ? tracks : [tracks[trackNumber - 1]]
  const { key, scale, chord } = performance.settings
  if (performance.tonalityAt || !keySignature || (key ?? scale ?? chord) !== null) {
    return { ...performance, track, isFinal: true }
  }
  const tonic = (((FIFTH_SEMITONES * keySignature.sharps) % 12) + 12) % 12
  const tonality = { allowedNotes: maskAbove(WHITE_KEYS, tonic), chordNotes: NO_NOTES }
  return { ...performance, track, isFinal: true, tonalityAt: () => tonality }
}
