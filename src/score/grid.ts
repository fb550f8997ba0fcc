import { byStart, lengthSeconds, linesOf, withNotes } from './notes.js'
import type { Note, Score, TempoMap } from './score.js'
import { swung } from './swing.js'
import { beatAt, secondsAt } from './tempo.js'

/** The lines of a grid, numbered from beat 0. */
export class Grid {
  /**
   * @param swingPercent The first note's share of each swung pair.
   * @param swungBeats The note value that swings. Finer lines move in proportion.
   */
  constructor(
    private readonly tempo: TempoMap,
    readonly stepBeats: number,
    readonly swingPercent: number,
    readonly swungBeats: number = stepBeats,
  ) {}

  secondsOf(line: number): number {
    return secondsAt(this.tempo, swung(line * this.stepBeats, this.swingPercent, this.swungBeats))
  }

  lineBefore(seconds: number): number {
    let line = Math.floor(beatAt(this.tempo, seconds) / this.stepBeats)
    while (this.secondsOf(line) > seconds) line--
    return line
  }

  /** A line before the start of the score does not count. */
  nearestLine(seconds: number): number {
    const before = this.lineBefore(seconds)
    const isNearer = seconds - this.secondsOf(before) <= this.secondsOf(before + 1) - seconds
    return isNearer && this.secondsOf(before) >= 0 ? before : before + 1
  }
}

/**
 * Gives each note of a melody a grid line of its own. Of two notes that want one line, one takes the line on its other
 * side. If that is not free either, the grid is too coarse for the singing, and the shorter note is left out.
 */
function placeStarts(melody: Note[], grid: Grid): { note: Note; line: number }[] {
  const wanted = melody.map((note) => grid.nearestLine(note.startSeconds))
  const placed: { note: Note; line: number }[] = []
  melody.forEach((note, i) => {
    const line = wanted[i]
    const rival = placed.at(-1)
    if (rival === undefined || rival.line < line) return void placed.push({ note, line })
    const lineSeconds = grid.secondsOf(line)
    const earlySeconds = lineSeconds - rival.note.startSeconds
    const lateSeconds = note.startSeconds - lineSeconds
    const canGoBack = earlySeconds > 0 && placed.at(-2)?.line !== line - 1 && grid.secondsOf(line - 1) >= 0
    const canGoOn = lateSeconds > 0 && (wanted[i + 1] ?? Infinity) > line + 1
    if (canGoOn && (!canGoBack || lateSeconds > earlySeconds)) {
      placed.push({ note, line: line + 1 })
    } else if (canGoBack) {
      rival.line--
      placed.push({ note, line })
    } else if (lengthSeconds(note) > lengthSeconds(rival.note)) {
      rival.note = note
    }
  })
  return placed
}

function snapMelody(melody: Note[], grid: Grid): Note[] {
  const placed = placeStarts(melody, grid)
  return placed.map(({ note, line }, i) => {
    const next = placed.at(i + 1)
    const isJoined = next?.note.startSeconds === note.endSeconds
    const endLine = isJoined
      ? next.line
      : Math.min(Math.max(grid.nearestLine(note.endSeconds), line + 1), next?.line ?? Infinity)
    const slurred = note.slurred && placed[i - 1]?.note.endSeconds === note.startSeconds
    return { ...note, slurred, startSeconds: grid.secondsOf(line), endSeconds: grid.secondsOf(endLine) }
  })
}

/** Moves starts and ends to the grid. Curves stretch with their notes, and a note with no free line is left out. */
export function snapToGrid(score: Score, grid: Grid): Score {
  return withNotes(score, (track) => linesOf(track).flatMap((melody) => snapMelody(melody, grid)).sort(byStart))
}
