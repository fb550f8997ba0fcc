import { GRID_BEATS, type TakeSettings } from './settings.js'

export interface Span {
  startSeconds: number
  endSeconds: number
}

/** The lines of a grid, numbered from the downbeat. Swing delays the odd ones. */
class Grid {
  private readonly stepSeconds: number
  private readonly swingSeconds: number
  private readonly downbeatSeconds: number

  constructor(stepBeats: number, { bpm, swingPercent, downbeatSeconds }: TakeSettings) {
    this.stepSeconds = (60 / bpm) * stepBeats
    this.swingSeconds = this.stepSeconds * ((2 * swingPercent) / 100 - 1)
    this.downbeatSeconds = downbeatSeconds
  }

  secondsOf(line: number): number {
    return this.downbeatSeconds + line * this.stepSeconds + (line % 2 === 0 ? 0 : this.swingSeconds)
  }

  lineBefore(seconds: number): number {
    const straight = Math.floor((seconds - this.downbeatSeconds) / this.stepSeconds)
    return this.secondsOf(straight) > seconds ? straight - 1 : straight
  }

  /** A line before the start of the file does not count. */
  nearestLine(seconds: number): number {
    const before = this.lineBefore(seconds)
    const isNearer = seconds - this.secondsOf(before) <= this.secondsOf(before + 1) - seconds
    return isNearer && this.secondsOf(before) >= 0 ? before : before + 1
  }
}

const lengthOf = (span: Span): number => span.endSeconds - span.startSeconds

/**
 * Moves starts and ends to the grid. Of two notes that want one line, one takes the line on its other side.
 * If that is not free either, the grid is too coarse for the singing, and the shorter note is left out.
 */
export function snapToGrid<Note extends Span>(notes: Note[], settings: TakeSettings): Note[] {
  if (settings.grid === null) return notes
  const grid = new Grid(GRID_BEATS[settings.grid], settings)
  const wanted = notes.map((note) => grid.nearestLine(note.startSeconds))
  const placed: { note: Note; line: number }[] = []
  notes.forEach((note, i) => {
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
    } else if (lengthOf(note) > lengthOf(rival.note)) {
      rival.note = note
    }
  })
  return placed.map(({ note, line }, i) => {
    const next = placed.at(i + 1)
    const isJoined = next?.note.startSeconds === note.endSeconds
    const endLine = isJoined
      ? next.line
      : Math.min(Math.max(grid.nearestLine(note.endSeconds), line + 1), next?.line ?? Infinity)
    return { ...note, startSeconds: grid.secondsOf(line), endSeconds: grid.secondsOf(endLine) }
  })
}
