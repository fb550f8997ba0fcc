// A chart's chords, placed in time by a score's tempo and meter.
import type { Change } from '../music/changes.js'
import { barBeats } from './notes.js'
import type { Note, Score } from './score.js'
import { beatAt } from './tempo.js'

/** A note that is held across a change, and begins no more than this before it, anticipates the new chord. */
const LONGEST_ANTICIPATION_BEATS = 0.75
/** Rounding must not put a time that is on a change just before it. */
const MARGIN_BEATS = 1e-6

export class TimedChanges {
  /** @param changeAt From `changesOf`. The top of the chart is the score's beat 0. */
  constructor(
    private readonly changeAt: (bar: number) => Change,
    private readonly time: Pick<Score, 'tempo' | 'meter'>,
  ) {}

  at(seconds: number): Change {
    return this.atBeat(beatAt(this.time.tempo, seconds))
  }

  /** The change to which a note belongs. */
  under({ startSeconds, endSeconds }: Pick<Note, 'startSeconds' | 'endSeconds'>): Change {
    const [start, end] = [beatAt(this.time.tempo, startSeconds), beatAt(this.time.tempo, endSeconds)]
    return this.atBeat(Math.min((start + end) / 2, start + LONGEST_ANTICIPATION_BEATS))
  }

  private atBeat(beat: number): Change {
    return this.changeAt((beat + MARGIN_BEATS) / barBeats(this.time.meter))
  }
}
