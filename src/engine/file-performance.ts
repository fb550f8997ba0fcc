import { UserError } from '../errors.js'
import { NO_NOTES } from '../music/scale.js'
import { notesOfSignature } from '../score/key.js'
import type { Score } from '../score/score.js'
import type { TrackPerformance } from './score-renderer.js'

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
  const tonality = { allowedNotes: notesOfSignature(keySignature.sharps), chordNotes: NO_NOTES }
  return { ...performance, track, isFinal: true, tonalityAt: () => tonality }
}
