import { median, quantile } from '../../../dsp/math.js'
import { dbToGain } from '../../../dsp/units.js'
import { REST_SECONDS, isOctave } from '../spans.js'
import type { TakeNote } from './take-note.js'
import type { VoiceTrack } from './track.js'

/** What is left of the briefest low staccato, once its pitch has been found. */
const SHORTEST_SECONDS = 0.012
/** A note whose sound fails to repeat by a tenth counts as a tenth of this fainter. */
const NOISY_DB = 100
/** A note is judged among this many on either side, so that a soft passage sets its own level. */
const NEIGHBOURS = 4

/** A voice that starts on a creak is an octave low, and then breaks off for a moment. */
function isCreak(note: TakeNote, next: TakeNote | undefined, track: VoiceTrack): boolean {
  if (!next || next.pitch < note.pitch) return false
  return isOctave(next.pitch - note.pitch) && next.firstRow - note.firstRow <= track.rowsIn(REST_SECONDS)
}

/** Leaves out creaks, smacks and voiced breaths. The fainter and noisier a note is, the longer it must last. */
export function withoutBlips(notes: TakeNote[], track: VoiceTrack): TakeNote[] {
  const within = ({ firstRow, curve }: TakeNote, column: Float32Array): Float32Array =>
    column.subarray(firstRow, firstRow + curve.length)
  const levelsDb = notes.map((note) => median(within(note, track.energyDb)))
  return notes.filter((note, i) => {
    if (isCreak(note, notes.at(i + 1), track)) return false
    const faintDb = median(levelsDb.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)) - levelsDb[i]
    const noisyDb = NOISY_DB * (1 - quantile(within(note, track.periodicity), 3 / 4))
    return note.curve.length * track.stepSeconds > SHORTEST_SECONDS * dbToGain(Math.max(0, faintDb) + noisyDb)
  })
}
