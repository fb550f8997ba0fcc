// Cuts a chart's text into bars as they are written, and passes over its titles, labels and lyrics.
import { parseChord } from './chord.js'

export interface WrittenBar {
  /** Chord symbols and holds. There is at least one. */
  words: string[]
  /** As in 'line 2, bar 5'. */
  place: string
  opensRepeat: boolean
  /** How often the passage that this bar closes is played, if it closes one. */
  times?: number
  /** The numbers of the ending that begins here: [1, 2] for `1,2.`. Most bars have none. */
  endings: number[]
}

/** Throws an error that names a place in the chart. */
export type Refuse = (place: string, problem: string) => never

const MOST_QUOTED = 40
/** In order, these take out a remark after `#`, and bring the signs of music fonts and tables to a keyboard's. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^#.*|\s#(?!\d).*/g, ''],
  [/\s+/g, ' '],
  [/[│┃¦‖║𝄀𝄁𝄂]/gu, '|'],
  [/𝄆/gu, '|:'],
  [/𝄇/gu, ':|'],
  [/𝄎|[.•]\/[.•]/gu, '%'],
]
const SECTION = /(intro|verse|pre-?chorus|chorus|refrain|bridge|head|solos?|interlude|vamp|tag|coda|outro)\b( ?\d)?:?/
/** What opens a line as `[A]`, `(B)`, `Last time:` or `Verse 2` does. */
const LABEL = new RegExp(String.raw`^(\[\p{L}[^\]|]*\]:?|\([A-H]\d?\)|${SECTION.source}|\p{L}[^|:]*:(?!\|))`, 'iu')
/** A section's letter, which may also be a chord. */
const LETTER = /^[A-G][1-4]?(?= ?(\||$))/
/** A bar line, with any repeat dots, and any count such as `x3` after it. */
const BAR_LINE = /((?:: ?)?\|[|\]]*(?: ?:(?! ?\|))?(?: ?[([]?(?:[x×] ?\d+|\d+ ?[x×])[)\]]?)?)/i
/** What opens a bar as `1.`, `[2`, `(1)`, `1st` or `1,2.` does. */
const ENDING = /^[[(]?\d(?:\.?, ?\d)*(?![\d/])(?:st|nd|rd|th)?\.?[\])]?/
const METER = /(?<![\w/])([2-9]|1[0-6])\/(?:2|4|8|16)(?![\w/])/
/** A symbol, which may have spaces inside or before its alterations. */
const WORD = /(?:(?: (?=\([^A-GN]))?\([^()]{0,40}\)|[^ ])+/g
/** Each of these stands for a beat, also when it is typed against a chord, as in `C///`. */
const TRAILING_HOLDS = /(?<![/.]|N\.?C)[/.]+$/i
const JUMP = /\bD\.[CS]\b|\b(da capo|dal segno|(al|to) (coda|fine))\b|[𝄋𝄌]|\| ?\(?fine\b|^\(?(repeat|fine\)?$)/iu
const COUNT = /(?<!\w)([x×] ?\d+|\d+[x×])(?!\w)/i

export const quoted = (text: string): string => JSON.stringify(text.slice(0, MOST_QUOTED))

function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).flatMap((word) => {
    const holds = TRAILING_HOLDS.exec(word)?.[0] ?? ''
    // A chord in brackets is one that a player may take or leave.
    const symbol = word.slice(0, word.length - holds.length).replace(/,$/, '').replace(/^\(([A-GN].*)\)$/, '$1')
    return [symbol, ...holds].filter(Boolean)
  })
}

/** Whether a line with no bar lines holds music all the same, and so must not be passed over as a title is. */
function isMusic(line: string): boolean {
  const words = wordsOf(line.replace(LABEL, ''))
  const chordCount = words.filter((word) => parseChord(word) ?? /^[A-G]\S*\d|^[/.%]$/.test(word)).length
  return COUNT.test(line) || (2 * chordCount > words.length && !LETTER.test(line) && !/^key\b/i.test(line))
}

/** @param beatCount The meter's count, with which any that the chart states must agree. */
export function writtenBars(text: string, beatCount: number, refuse: Refuse): WrittenBar[] {
  const lines = text.split(/\r\n?|[\n\u2028]/)
    .map((line) => SPELLINGS.reduce((typed, [from, to]) => typed.replace(from, to), line).trim())
  const opensWithBarLines = lines.some((line) => line.startsWith('|'))
  const bars: WrittenBar[] = []
  let opensRepeat = false, endings: number[] = []
  for (const [index, line] of lines.entries()) {
    const linePlace = `line ${index + 1}`
    const [meter, count] = METER.exec(line) ?? []
    if (meter && Number(count) !== beatCount) {
      refuse(linePlace, `it is in ${meter}, and the meter that is set has ${beatCount} beats. Set that to ${meter}`)
    }
    if (JUMP.test(line)) refuse(linePlace, 'jumps such as D.C. and "to Coda" are not followed. Write the bars in order')
    if (!line.includes('|')) {
      if (isMusic(line)) refuse(linePlace, `${quoted(line)} has no bar lines. Write | Dm7 G7 | C |, or # before it`)
      continue
    }
    const [letter] = LETTER.exec(line) ?? []
    if (letter && (opensWithBarLines || /^\w+ ?\|[|:]/.test(line))) {
      refuse(linePlace, `${letter} could be a label or a chord. Write [${letter}], or a bar line before it`)
    }

    const firstOfLine = bars.length
    const parts = line.replace(LABEL, '').replace(METER, '').split(BAR_LINE).map((part) => part.trim())
    for (let i = 0; i < parts.length; i += 2) {
      const [before = '', inside, after = ''] = [parts[i - 1], parts[i], parts[i + 1]]
      const [ending = ''] = ENDING.exec(inside) ?? []
      if (ending) endings = ending.match(/\d/g)!.map(Number)
      const words = wordsOf(inside.slice(ending.length))
      // The chord goes on through a bar that is left empty, but there is no bar within `:| |:`.
      if (inside === '' && before === '|' && /^(\||:.*)$/.test(after) && bars.length > 0) words.push('/')
      if (words.length > 0) {
        bars.push({ words, place: `${linePlace}, bar ${bars.length + 1}`, opensRepeat, endings })
        ;[opensRepeat, endings] = [false, []]
      }
      opensRepeat ||= /\| ?:/.test(after)
      const times = /\d+/.exec(after)?.[0]
      if (bars.length === firstOfLine || !(times ?? after.startsWith(':'))) continue
      bars[bars.length - 1].times = Number(times ?? 2)
      // With no repeat sign, a count is for its line.
      if (!after.startsWith(':')) bars[firstOfLine].opensRepeat = true
    }
  }
  return bars
}
