// A small stroke font, so that a picture needs nothing from the system.

export const CAPITAL_HEIGHT = 10
const LETTER_GAP = 3
const SPACE_WIDTH = 2

/**
 * Each entry is a character and then its strokes, separated by `|`. A stroke is a run of points, each two hexadecimal
 * digits, x then y. Capitals stand from 0 down to the baseline at a; small letters start at 3, and descend to d.
 */
const GLYPHS = [
  'A0a306a|1757', 'B050a4a68674505004061634505', 'C61502002082a5a69', 'D000a3a67633000', 'E60000a6a|0555',
  'F60000a|0555', 'G61502002082a4a686535', 'H000a|606a|0565', 'I0020|101a|0a2a', 'J50583a1a09', 'K000a|6006|246a',
  'L000a5a', 'M0a0047808a', 'N0a006a60', 'O2002082a5a78725020', 'P0a004062644606', 'Q2002082a5a78725020|477b',
  'R0a004062634505|356a', 'S6150200203254567684a1a09', 'T0060|303a', 'U00082a4a6860', 'V003a60', 'W002a537aa0',
  'X006a|600a', 'Y003560|353a', 'Z00600a6a', 'a1343545a|561607091a3a58', 'b000a|04133355583a1a09',
  'c54432305082a4a59', 'd505a|54432305082a4a59', 'e065655332305082a5a', 'f4020111a|0343',
  'g535c4d1d|54432305082a4a59', 'h000a|052343545a', 'i0000|030a', 'j2020|232c1d0d', 'k000a|5307|265a', 'l00091a',
  'm030a|052333444a|456373848a', 'n030a|052343545a', 'o2305082a4a68654323', 'p030d|04133355583a1a09',
  'q535d|54432305082a4a59', 'r030a|052343', 's5443130405164758594a1a09', 't11192a4a|0343', 'u03091a3a58|535a',
  'v033a63', 'w032a446a83', 'x035a|530a', 'y033a|632c1d0d', 'z03530a5a', '02002082a4a68624020', '112303a|1a5a',
  '201204062640a6a', '301104062634525|4567684a1a09', '44a400767', '55010044466684a1a09', '6503003082a4a6866442406',
  '700602a', '8200203254567684a2a0807254563624020', '91a3a676240200204264664', '.0a0a', ',191a0c', ':0404|0a0a',
  ';1414|191a0c', '-0646', '+0565|3238', '_0b6b', '/400b', '\\004b', '(2003082b', ')0023280b', '[20000b2b',
  ']00202b0b', '#302a|605a|1373|0767', '%800a|0020230300|67878a6a67', '=0464|0767', "'0003", '"0003|3033',
  '!0007|0a0a', '?01103052532627|2a2a', '<620568', '>026508', '&7a13112040524407082a4a76', '*3036|0165|6105',
]

export interface Glyph {
  width: number
  /** Each is a run of [x, y]. */
  strokes: number[][][]
}

function parse(entry: string): Glyph {
  const pointOf = (digits: string): number[] => [parseInt(digits[0], 16), parseInt(digits[1], 16)]
  const strokes = entry.split('|').map((stroke) => (stroke.match(/../g) ?? []).map(pointOf))
  const inkWidth = entry === '' ? SPACE_WIDTH : Math.max(...strokes.flat().map(([x]) => x))
  return { strokes, width: inkWidth + LETTER_GAP }
}

const glyphs = new Map([' ', ...GLYPHS].map((entry) => [entry[0], parse(entry.slice(1))]))

/** Accents are dropped, and what the font lacks is shown as a question mark. */
export function glyphsOf(text: string): Glyph[] {
  const unaccented = text.normalize('NFKD').replace(/\p{M}/gu, '')
  const plain = unaccented.replaceAll('♯', '#').replaceAll('♭', 'b').replace(/[–—−·]/g, '-')
  return [...plain].flatMap((character) => glyphs.get(character) ?? glyphs.get('?') ?? [])
}

export function textWidth(text: string): number {
  return glyphsOf(text).reduce((width, glyph) => width + glyph.width, 0)
}
