// A chord chart in plain text, such as `| Dm7 G7 | Cmaj7 | % |`.
import { UserError } from '../errors.js'
import { type Refuse, type WrittenBar, quoted, writtenBars } from './chart-text.js'
import { type Chord, parseChord } from './chord.js'

export interface ChartChord {
  /** In bars from the top: 1.5 is halfway through the second. */
  bar: number
  /** As it was written. */
  symbol: string
  /** Null for N.C. */
  chord: Chord | null
}

/** Plain data, with its repeats written out. */
export interface Chart {
  chords: ChartChord[]
  barCount: number
}

/** In characters: some thousands of bars. */
export const LONGEST_CHART = 100_000
/** Of bars and of chords, with the repeats written out: over five hours of a bar every two seconds. */
const MOST_PLAYED = 10_000
const MOST_TIMES = 32
const NO_CHORD = /^N\.?C\.?$/i
/** These stand for a beat through which the last chord goes on. */
const HOLDS = ['/', '.', '-', '–', '%']
const MISNUMBERED = 'endings are numbered in turn, as in |: C |1. G7 :|2. F |'

/** The bars in the order in which they are played. */
function playedBars(written: WrittenBar[], refuse: Refuse): WrittenBar[] {
  const played: WrittenBar[] = []
  /** Where the repeats that are open begin in `played`. A `:|` with none goes back to the last `:|`, or the top. */
  const starts: number[] = []
  let lastClose = 0
  /** The passage whose endings are being played: its bars before them, and the ending in hand. */
  let passage: { body: WrittenBar[]; start: number; endings: number[] } | undefined
  for (const [index, bar] of written.entries()) {
    const { place, endings, times } = bar
    const play = (bars: WrittenBar[], count = 1): void => {
      for (let time = 0; time < count; time++) played.push(...bars)
      if (played.length > MOST_PLAYED) refuse(place, `it passes ${MOST_PLAYED} bars. Give one chorus`)
    }
    if ((bar.opensRepeat || endings[0] === 1) && passage?.endings[0] === 1) refuse(place, MISNUMBERED)
    if (bar.opensRepeat) {
      starts.push(played.length)
      passage = undefined
    }
    if (endings.length > 0) {
      const first = endings[0] === 1 ? 1 : (passage?.endings.at(-1) ?? 0) + 1
      if (endings.some((number, i) => number !== first + i)) refuse(place, MISNUMBERED)
      if (passage && first > 1) {
        play(played.slice(passage.start), passage.endings.length - 1)
        passage = { ...passage, start: played.length, endings }
        play(passage.body)
      } else {
        const start = starts.pop() ?? lastClose
        passage = { body: played.slice(start), start, endings }
      }
    }
    play([bar])
    if (times === undefined) continue
    if (times < 1 || times > MOST_TIMES) refuse(place, `a passage is played from 1 to ${MOST_TIMES} times`)
    if (!passage) play(played.slice(starts.pop() ?? lastClose), times - 1)
    else if (!written[index + 1]?.endings.length) refuse(place, ':| needs a |: before it, or the next ending after it')
    lastClose = played.length
  }
  if (passage?.endings[0] === 1) refuse(written[written.length - 1].place, MISNUMBERED)
  return played
}

/** The chords that begin in a bar, whose words share it equally. Their `bar` counts from its start. */
function chordsIn({ words, place }: WrittenBar, beatCount: number, refuse: Refuse): ChartChord[] {
  const chords = words.flatMap((symbol, i) => {
    if (HOLDS.includes(symbol)) return []
    const chord = NO_CHORD.test(symbol) ? null : parseChord(symbol)
    if (chord === undefined) return refuse(place, `${quoted(symbol)} is not a chord such as Bbm7, C7(b9) or C/E`)
    return [{ bar: i / words.length, symbol, chord }]
  })
  if (chords.some(({ bar }) => bar > 0) && beatCount % words.length !== 0 && words.length % beatCount !== 0) {
    refuse(place, `${words.length} chords do not share ${beatCount} beats evenly. Add a / for each beat that is held`)
  }
  return chords
}

/**
 * `/` holds the last chord for its share of a bar, and `%` alone repeats the last bar. `|:` and `:|` enclose bars that
 * are played twice, or as often as an `x3` or their numbered endings say.
 * @param name As in 'The chart blues.txt', for errors.
 * @param beatCount The meter's count. A bar whose words do not divide it evenly could be read in several ways.
 */
export function parseChart(text: string, name: string, beatCount = 4): Chart {
  if (text.length > LONGEST_CHART) throw new UserError(`${name} is over ${LONGEST_CHART} characters. Give one chorus.`)
  const refuse: Refuse = (place, problem) => {
    throw new UserError(`${name}, ${place}: ${problem}.`)
  }
  const bars = playedBars(writtenBars(text, beatCount, refuse), refuse)
  if (bars.length === 0) throw new UserError(`${name} has no chords. Write them as | Dm7 G7 | Cmaj7 | % |.`)
  const [{ words: [opening], place }] = bars
  if (HOLDS.includes(opening)) refuse(place, `${opening} has no chord before it to repeat`)
  const chords: ChartChord[] = []
  let inBar: ChartChord[] = []
  for (const [index, bar] of bars.entries()) {
    if (bar.words.join() !== '%') inBar = chordsIn(bar, beatCount, refuse)
    for (const chord of inBar) chords.push({ ...chord, bar: index + chord.bar })
    if (chords.length > MOST_PLAYED) refuse(bar.place, `it passes ${MOST_PLAYED} chords. Give one chorus`)
  }
  return { chords, barCount: bars.length }
}
