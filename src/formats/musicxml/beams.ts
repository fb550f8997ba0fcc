import { type Bars, EIGHTH, QUARTER } from './bar.js'
import type { NoteValue } from './values.js'

export type Beam = 'begin' | 'continue' | 'end' | 'forward hook' | 'backward hook'

const flagCount = ({ notes, drawnTicks }: NoteValue): number =>
  notes.length === 0 ? 0 : [QUARTER, EIGHTH, EIGHTH / 2].filter((ticks) => drawnTicks < ticks).length

/** The beams of a bar's figures, outermost first. They join a beat's notes, or four eighths in half a bar. */
export function beamsOf(figures: NoteValue[], bars: Bars): Beam[][] {
  const isPlainEighth = (figure?: NoteValue): boolean =>
    figure?.drawnTicks === EIGHTH && !figure.triplet && flagCount(figure) > 0
  /** How many beams join a figure to the next. */
  const joinCount = (i: number): number => {
    if (i < 0 || i + 1 >= figures.length) return 0
    const { start } = figures[i + 1]
    const isAmidFour = bars.ticks === 4 * QUARTER && Math.abs(start - bars.middleAt(start)) === QUARTER &&
      [i - 1, i, i + 1, i + 2].every((index) => isPlainEighth(figures[index]))
    const isInBeat = bars.beatAt(figures[i].start).end >= figures[i + 1].end
    return isInBeat || isAmidFour ? Math.min(flagCount(figures[i]), flagCount(figures[i + 1])) : 0
  }
  return figures.map((figure, i) => {
    const [before, after] = [joinCount(i - 1), joinCount(i)]
    return Array.from({ length: before + after > 0 ? flagCount(figure) : 0 }, (_, level) => {
      if (level < before) return level < after ? 'continue' : 'end'
      return level < after ? 'begin' : before > 0 ? 'backward hook' : 'forward hook'
    })
  })
}
