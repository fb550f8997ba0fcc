// From the notes as they were sung to the notes as they are to be written: in tune, in a key and on the beat.
import { Grid, snapToGrid } from './grid.js'
import { findKey } from './key.js'
import type { KeySignature, Score } from './score.js'
import { GRID_BEATS, type TakeSettings } from './settings.js'
import { type AllowedNotes, followSinger, singerOffsets, snapToScale } from './tuning.js'

export interface TakeFindings {
  /** How sharp the singer was over the whole take; below 0 is flat. */
  offsetCents: number
  /** The likeliest key of the notes, whatever their signature. */
  key: KeySignature | undefined
  /** Notes for which the grid had no free line. */
  crowdedOutCount: number
}

/** @param sung One track. */
export function arrange(
  sung: Score, settings: TakeSettings, allowed: AllowedNotes,
): { score: Score; findings: TakeFindings } {
  const { bpm, downbeatSeconds, grid, swingPercent, follow } = settings
  const timed = { ...sung, tempo: [{ seconds: downbeatSeconds, beat: 0, bpm }], swingPercent }
  const followed = followSinger(timed, follow ?? 'tuning', allowed)
  const tuned = snapToScale(follow === null ? timed : followed, allowed)
  const score = grid === null ? tuned : snapToGrid(tuned, new Grid(tuned.tempo, GRID_BEATS[grid], swingPercent))
  const findings = {
    offsetCents: 100 * (singerOffsets(sung.tracks[0].notes, allowed, false).at(0) ?? 0),
    key: findKey(followed.tracks[0].notes),
    crowdedOutCount: tuned.tracks[0].notes.length - score.tracks[0].notes.length,
  }
  return { score, findings }
}
