// A whole take's notes as a Score, just as they were sung.
import { EMPTY_SCORE, type Curve, type Note, type Score } from '../score/score.js'
import { findNotes } from '../voice/notes/take/find-notes.js'
import type { TakeNote } from '../voice/notes/take/take-note.js'
import type { VoiceTrack } from '../voice/notes/take/track.js'
import { sungEffort, sungOpenness, sungVowel } from './expression.js'
import { levelScale } from './level-scale.js'

/** The usual bend range of MIDI. */
const USUAL_REACH_SEMITONES = 2

function peakRowOf({ firstRow, curve }: TakeNote, { energyDb }: VoiceTrack): number {
  let peakRow = firstRow
  for (let row = firstRow; row < firstRow + curve.length; row++) if (energyDb[row] > energyDb[peakRow]) peakRow = row
  return peakRow
}

function noteOf(sung: TakeNote, track: VoiceTrack, effortAt: (row: number) => number): Note {
  const { firstRow, curve, pitch, slurred, attack } = sung
  const key = Math.round(pitch)
  const curveOf = (valueAt: (row: number) => number): Curve => ({
    values: Array.from(curve, (_, i) => valueAt(firstRow + i)),
  })
  return {
    key,
    centreSemitones: pitch - key,
    startSeconds: track.secondsAt(firstRow),
    endSeconds: track.secondsAt(firstRow + curve.length),
    force: effortAt(peakRowOf(sung, track)),
    attack,
    slurred,
    curves: {
      bendSemitones: curveOf((row) => curve[row - firstRow] - key),
      effort: curveOf(effortAt),
      brightness: curveOf((row) => track.brightness[row]),
      vowel: curveOf((row) => sungVowel(track.f2Hz[row])),
      openness: curveOf((row) => sungOpenness(track.f1Hz[row])),
      breathiness: curveOf((row) => track.breathiness[row]),
      roughness: curveOf((row) => track.roughness[row]),
    },
  }
}

/**
 * One track, at the sung pitches and times.
 * @param reachSemitones A slide further than this from its key is a new note.
 * @param scale From levels to dynamics. By default it is the take's own, so that the recording's gain does not matter.
 */
export function scoreOfTake(
  track: VoiceTrack, reachSemitones: number = USUAL_REACH_SEMITONES, scale?: (levelDb: number) => number,
): Score {
  const sung = findNotes(track, reachSemitones)
  const dynamicsOf = scale ?? levelScale(sung.map((note) => track.energyDb[peakRowOf(note, track)]))
  const effortAt = (row: number): number => sungEffort(dynamicsOf(track.energyDb[row]), track.brightness[row])
  const notes = sung.map((note) => noteOf(note, track, effortAt))
  return { ...EMPTY_SCORE, tracks: [{ name: 'Voice', notes }], seconds: track.secondsAt(track.length) }
}
