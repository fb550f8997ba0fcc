// A chord chart in plain text, such as `| Dm7 G7 | Cmaj7 | % |`.
import { UserError } from '../errors.js'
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

/** Some thousands of bars. */
export const LONGEST_CHART = 100_000
const MOST_QUOTED = 40
/** A bar line with any repeat dots and count, or a word, which may have spaces inside or before its alterations. */
const TOKEN =
  /:\|[|\]]*\s*\(?(?:[x×]\d+|\d+[x×])\)?|:?\|[|\]]*:?|(?:(?: (?=\([^A-G]))?\([^()|]{0,40}\)|[^\s|:])+|:/g
const METER = /^(\d+)\/\d+$/
const MOST_TIMES = 32
/** A `#` that begins a word, to the line's end, and a section's label such as `[A]` or `Bridge:` at its start. */
const REMARKS = /^#.*|\s#(?!\d).*|^\s*(\[[^\]|]*\]|[^\s|:]+:(?!\|))/g
const NO_CHORD = /^N\.?C\.?$/i
/** These stand for a beat through which the last chord goes on. */
const HOLDS = ['/', '.', '-', '%']

interface WrittenBar {
  words: string[]
  /** As in 'line 2, bar 5'. */
  place: string
  opensRepeat: boolean
  /** How often the passage that this bar closes is played. */
  times: number
}

const quoted = (text: string): string => JSON.stringify(text.trim().slice(0, MOST_QUOTED))

function writtenBars(text: string, refuse: (place: string, problem: string) => never): WrittenBar[] {
  const bars: WrittenBar[] = []
  let opensRepeat = false
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const tokens: string[] = line.replace(REMARKS, '').match(TOKEN) ?? []
    if (tokens.length > 0 && !tokens.some((token) => token.includes('|'))) {
      refuse(`line ${index + 1}`, `${quoted(line)} has no bar lines. Write | Dm7 G7 | C |, and # before a title`)
    }
    let words: string[] = []
    for (const token of [...tokens, '|']) {
      if (!token.includes('|')) {
        // A chord in brackets is one that a player may take or leave.
        words.push(token.trim().replace(/^\(([A-G].*)\)$/, '$1'))
        continue
      }
      const place = `line ${index + 1}, bar ${bars.length + 1}`
      if (words.length > 0) bars.push({ words, place, opensRepeat, times: 1 })
      opensRepeat = token.endsWith(':') || (opensRepeat && words.length === 0)
      if (token.startsWith(':') && bars.length > 0) bars[bars.length - 1].times = Number(/\d+/.exec(token)?.[0] ?? 2)
      words = []
    }
  }
  return bars
}

/**
 * A bar's words share it equally. `/` holds the last chord for its share, `%` alone repeats the last bar, and `|:` and
 * `:|` enclose bars that are played twice, or as often as an `x3` after them says.
 * @param name As in 'The chart blues.txt', for errors.
 * @param beatCount The meter's count. A bar whose words do not divide it evenly could be read in several ways.
 */
export function parseChart(text: string, name: string, beatCount = 4): Chart {
  if (text.length > LONGEST_CHART) throw new UserError(`${name} is over ${LONGEST_CHART} characters. Give one chorus.`)
  const refuse = (place: string, problem: string): never => {
    throw new UserError(`${name}, ${place}: ${problem}.`)
  }
  /** The chords that begin in each bar, with `bar` counted from that bar's start. */
  const bars: ChartChord[][] = []
  let repeatFrom = 0
  for (const { words: written, place, opensRepeat, times } of writtenBars(text, refuse)) {
    const [meter, count] = METER.exec(written[0]) ?? []
    if (meter && Number(count) !== beatCount) refuse(place, `${meter} is not the meter that is set. Set that to match`)
    if (times < 1 || times > MOST_TIMES) refuse(place, `a passage is played from 1 to ${MOST_TIMES} times`)
    if (opensRepeat) repeatFrom = bars.length
    const words = written.slice(meter ? 1 : 0)
    if (words.length === 0) continue
    const chords = words.flatMap((symbol, i) => {
      if (HOLDS.includes(symbol)) return []
      const chord = NO_CHORD.test(symbol) ? null : parseChord(symbol)
      if (chord === undefined) return refuse(place, `${quoted(symbol)} is not a chord such as Bbm7, C7(b9) or C/E`)
      return [{ bar: i / words.length, symbol, chord }]
    })
    if (bars.length === 0 && HOLDS.includes(words[0])) refuse(place, `${words[0]} has no chord before it to repeat`)
    if (beatCount % words.length !== 0 && words.length % beatCount !== 0) {
      refuse(place, `${words.length} chords do not share ${beatCount} beats evenly. Add a / for each beat that is held`)
    }
    bars.push(words.join() === '%' ? bars[bars.length - 1] : chords)
    const passage = times > 1 ? bars.slice(repeatFrom) : []
    for (let time = 1; time < times; time++) repeatFrom = bars.push(...passage)
  }
  if (bars.length === 0) throw new UserError(`${name} has no chords. Write them as | Dm7 G7 | Cmaj7 | % |.`)
  const chords = bars.flatMap((inBar, bar) => inBar.map((chord) => ({ ...chord, bar: bar + chord.bar })))
  return { chords, barCount: bars.length }
}
