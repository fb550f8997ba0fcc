// A chart's chord symbols, over the bars that a part has.
import type { Chart } from '../../music/chart.js'
import { chordMask, splitAtBass } from '../../music/chord.js'
import { parseRoot } from '../../music/scale.js'
import { spell } from '../../music/spelling.js'
import type { KeySignature } from '../../score/score.js'
import type { Bars, Ticks } from './bar.js'
import { element, escaped } from './xml.js'

/** Gives the symbols that fall within a note or a rest, to stand before it. */
export type Symbols = (span: Ticks) => string[]

/** MusicXML's names for chords. Some programs go by these, and others by the text as it was typed. */
const KINDS = {
  '': 'major', 'm': 'minor', 'aug': 'augmented', 'dim': 'diminished', '5': 'power', 'sus2': 'suspended-second',
  'sus4': 'suspended-fourth', '6': 'major-sixth', 'm6': 'minor-sixth', '7': 'dominant', 'maj7': 'major-seventh',
  'm7': 'minor-seventh', 'dim7': 'diminished-seventh', 'aug7': 'augmented-seventh', 'm7b5': 'half-diminished',
  'mmaj7': 'major-minor', '9': 'dominant-ninth', 'maj9': 'major-ninth', 'm9': 'minor-ninth', '11': 'dominant-11th',
  'm11': 'minor-11th', '13': 'dominant-13th', 'maj13': 'major-13th', 'm13': 'minor-13th',
}
/** MusicXML wants a root even where there is no chord. */
const NO_CHORD = element('root', element('root-step text=""', 'C')) + element('kind text="N.C."', 'none')

function kindOf(quality: string): string {
  const tones = chordMask(`C ${quality}`)
  const [, kind = 'other'] = Object.entries(KINDS).find(([known]) => chordMask(`C${known}`) === tones) ?? []
  return element(`kind text="${escaped(quality)}"`, kind)
}

/** @param semitones From the chart as it was typed to the part as it is written, whose key is `key`. */
export function symbolsOf({ chords, barCount }: Chart, bars: Bars, semitones: number, key: KeySignature): Symbols {
  const noteOf = (tag: 'root' | 'bass', text: string): string => {
    const typed = parseRoot(text)!
    const { letter, alter } =
      semitones % 12 === 0 ? typed : spell(typed.pitchClass + semitones, key.sharps, key.mode === 'minor')
    return element(tag, element(`${tag}-step`, letter), alter !== 0 && element(`${tag}-alter`, alter))
  }
  const contentOf = (symbol: string): string => {
    const [above, below] = splitAtBass(symbol)
    return noteOf('root', above) + kindOf(parseRoot(above)!.rest) + (below ? noteOf('bass', below) : '')
  }
  const byBar = Array.from({ length: barCount }, (): { tick: number; content: string }[] => [])
  for (const [i, { bar, symbol, chord }] of chords.entries()) {
    if (i > 0 && symbol === chords[i - 1].symbol) continue
    const content = chord ? contentOf(symbol) : NO_CHORD
    byBar[Math.floor(bar)].push({ tick: Math.round((bar % 1) * bars.ticks), content })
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
