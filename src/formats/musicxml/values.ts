// Cuts a part into the notes, chords and rests that can be drawn: tied over bar lines, and so that each beat shows.
import { type Bars, DOTTED_QUARTER, EIGHTH, QUARTER, type Ticks } from './bar.js'
import type { WrittenNote } from './rhythm.js'

/** One stem or one rest. A note that begins before it, or ends after it, is tied. */
export interface NoteValue extends Ticks {
  /** None for a rest. */
  notes: WrittenNote[]
  /** The length that it is drawn with, which in a triplet is half as long again. 0 is a whole bar's rest. */
  drawnTicks: number
  triplet?: Ticks
}

/** Whole notes to thirty-seconds, plain and dotted. */
const DRAWN_TICKS = [144, 96, 72, 48, 36, 24, 18, 12, 9, 6, 3]
export const isDotted = (drawnTicks: number): boolean => drawnTicks % 9 === 0

/** The triplet, of one beat or two, that holds each beat which is divided in three. By the beat's start. */
function tripletsOf(edges: number[], bars: Bars): Map<number, Ticks> {
  const beats = edges.filter((tick) => tick % 3 !== 0).map((tick) => bars.beatAt(tick))
  const triplets = new Map(beats.map((beat) => [beat.start, beat]))
  const isEdge = new Set(edges)
  for (const { start, end } of [...triplets.values()]) {
    const both = { start, end: end + QUARTER }
    const bar = bars.barAt(start)
    const inside = Array.from({ length: 2 * QUARTER }, (_, i) => i).filter((i) => isEdge.has(start + i))
    const isOfQuarters = (start - bar.start) % (2 * QUARTER) === 0 && both.end <= bar.end && triplets.has(end) &&
      inside.every((i) => i % ((2 * QUARTER) / 3) === 0)
    if (isOfQuarters) triplets.set(start, both).set(end, both)
  }
  return triplets
}

/** Whether a reader would still see the beats, with one value over this span of a bar. */
function isLegible({ start, end }: Ticks, isRest: boolean, bars: Bars): boolean {
  const [bar, first, last, ticks] = [bars.barAt(start), bars.beatAt(start), bars.beatAt(end - 1), end - start]
  const isInQuarters = first.end - first.start === QUARTER
  if (first.start === last.start) {
    return !isRest || (isDotted(ticks) ? start === first.start && ticks >= EIGHTH : (start - first.start) % ticks === 0)
  }
  const isWholeBeats = start === first.start && end === last.end
  if (isRest) return isWholeBeats && (start - bar.start) % ticks === 0 && isDotted(ticks) !== isInQuarters
  const middle = bars.middleAt(start)
  if (isWholeBeats) return isInQuarters || isDotted(ticks)
  const isSyncopation = isInQuarters && start % EIGHTH === 0 && (ticks === QUARTER || ticks === DOTTED_QUARTER)
  return isSyncopation && !(start < middle && middle < end)
}

/** The longest figure with which a stretch of unchanging notes can begin. */
function firstFigure(stretch: Ticks, notes: WrittenNote[], triplets: Map<number, Ticks>, bars: Bars): NoteValue {
  const { start } = stretch
  const bar = bars.barAt(start)
  if (notes.length === 0 && start === bar.start && stretch.end >= bar.end) return { ...bar, notes, drawnTicks: 0 }
  const triplet = triplets.get(bars.beatAt(start).start)
  const choices = DRAWN_TICKS.map((drawnTicks) => ({
    start, end: start + (triplet ? (2 * drawnTicks) / 3 : drawnTicks), notes, drawnTicks, triplet,
  }))
  const fits = (figure: NoteValue): boolean => {
    const left = Math.min(stretch.end, (triplet ?? bar).end) - figure.end
    if (left < 0 || triplet) return left >= 0
    const cutsTriplet = triplets.has(bars.beatAt(figure.end - 1).start)
    return !cutsTriplet && isLegible(figure, notes.length === 0, bars)
  }
  const figure = choices.find(fits)
  if (figure === undefined) throw new Error(`No note value fits from tick ${start} to ${stretch.end}.`)
  return figure
}

/** The figures that fill `whole`, in order. @param notes In the order of their starts. */
export function figuresOf(notes: WrittenNote[], whole: Ticks, bars: Bars): NoteValue[] {
  const edges = [...new Set([whole, ...notes].flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b)
  const triplets = tripletsOf(edges, bars)
  const figures: NoteValue[] = []
  let sounding: WrittenNote[] = []
  let next = 0
  for (const [i, end] of edges.slice(1).entries()) {
    const starting: WrittenNote[] = []
    for (; notes[next]?.start === edges[i]; next++) starting.push(notes[next])
    // A key that is struck again, or doubled, is drawn once.
    const held = [...sounding, ...starting].filter((note) => note.end > edges[i])
    const byKey = new Map(held.map((note) => [note.key, note]))
    for (const note of sounding) if (byKey.get(note.key) !== note) note.end = Math.min(note.end, edges[i])
    sounding = [...byKey.values()].sort((a, b) => a.key - b.key)
    for (let start = edges[i]; start < end; start = figures[figures.length - 1].end) {
      figures.push(firstFigure({ start, end }, sounding, triplets, bars))
    }
  }
  return figures
}
