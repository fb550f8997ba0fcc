// A chart's chord symbols, over the bars that a part has.
import type { Chart } from '../../music/chart.js'
import { splitAtBass } from '../../music/chord.js'
import { parseRoot } from '../../music/scale.js'
import { spell } from '../../music/spelling.js'
import type { KeySignature } from '../../score/score.js'
import type { Bars, Ticks } from './bar.js'
import { element, escaped } from './xml.js'

/** Gives the symbols that fall within a note or a rest, to stand before it. */
export type Symbols = (span: Ticks) => string[]

/** @param semitones From the chart as it was typed to the part as it is written, whose key is `key`. */
export function symbolsOf({ chords, barCount }: Chart, bars: Bars, semitones: number, key: KeySignature): Symbols {
  const noteOf = (tag: 'root' | 'bass', text: string): string => {
    const pitchClass = parseRoot(text)?.pitchClass ?? 0, typed = text[0].toUpperCase()
    const { letter, alter } = semitones % 12 === 0
      ? { letter: typed, alter: /^.[#♯]/.test(text) ? 1 : /^.[b♭]/.test(text) ? -1 : 0 }
      : spell(pitchClass + semitones, key.sharps, key.mode === 'minor')
    return element(tag, element(`${tag}-step`, letter), alter !== 0 && element(`${tag}-alter`, alter))
  }
  const contentOf = (symbol: string): string => {
    const [above, below] = splitAtBass(symbol)
    // The quality is shown as it was typed, since MusicXML's own kinds cannot say all that a chart can.
    const quality = element(`kind text="${escaped(parseRoot(above)?.rest ?? '')}"`, 'other')
    return noteOf('root', above) + quality + (below ? noteOf('bass', below) : '')
  }
  const byBar = Array.from({ length: barCount }, (): { tick: number; content: string }[] => [])
  for (const [i, { bar, symbol, chord }] of chords.entries()) {
    if (chord === null || (i > 0 && symbol === chords[i - 1].symbol)) continue
    byBar[Math.floor(bar)].push({ tick: Math.round((bar % 1) * bars.ticks), content: contentOf(symbol) })
  }
  return ({ start, end }) => {
    const barStart = bars.barAt(start).start
    // A pickup has no chord of its own.
    return (byBar[(barStart / bars.ticks) % barCount] ?? []).flatMap(({ tick, content }) => {
      const offset = barStart + tick - start
      if (barStart < 0 || offset < 0 || offset >= end - start) return []
      return element('harmony', content, offset > 0 && element('offset', offset))
    })
  }
}
