// Chord symbols as musicians write them. Tonal knows the chords; this reads their many spellings and alterations.
import { all as chordTypes } from '@tonaljs/chord-type'
import { maskAbove, maskOf, parseRoot } from './scale.js'

export interface Chord {
  /** A pitch class. */
  root: number
  /** The chord's own tones, with any bass note, as a mask. */
  notes: number
}

/** The qualities that a menu offers. Many more can be typed. */
export const CHORD_QUALITIES = [
  '', 'm', 'dim', 'aug', '5', 'sus2', 'sus4', '6', 'm6', '6/9', '7', 'maj7', 'm7', 'm7b5', 'dim7', 'mmaj7', '7sus4',
  'add9', '9', 'maj9', 'm9', '7b9', '7#9', '7#11', 'maj7#11', '7alt', 'm11', '13',
] as const

const LONGEST_SYMBOL = 40
/** In order, these bring each way of writing a quality to one. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/♯/g, '#'],
  [/♭/g, 'b'],
  [/[−–—]/g, '-'],
  [/^(m?)\((2|4|9|11)\)$/, '$1add$2'],
  [/^7\/6$/, '7add13'],
  [/[\s(),/]/g, ''],
  [/^dom(?=\d)/, ''],
  [/^(m?)7M(?![Aa])|^(m?)j7/, '$1$2M7'],
  [/^(min(or)?|mi|-)/i, 'm'],
  [/[Δ∆△^](?!\d)/g, 'maj7'],
  [/[Mm]ajor|[Mm]aj|MAJ|[Mm][Aa](?=\d)|M|[Δ∆△^]/g, 'maj'],
  [/^m9maj7/, 'mmaj9'],
  [/^([°o0]|\u030a)(?!mit)/, 'dim'],
  [/^[øØ∅⌀]7?(?!\d)/, 'm7b5'],
  [/^[øØ∅⌀](9|11)/, 'm$1b5'],
  [/^(?:aug|\+)(9|13)/, '$1#5'],
  [/^sus7/, '7sus'],
  [/^4$/, 'sus4'],
  [/^alt7?$/, '7alt'],
  [/(\d)-(?=\d)/g, '$1b'],
  [/(\d)\+(?=\d)/g, '$1#'],
]
const ALTERATION = /(add|sus|no|omit)?([b#]?)(1[13]|[2-79])|sus/gy
/** Semitones above the root. The seventh is a dominant's. */
const DEGREES: Readonly<Record<string, number>> = { 2: 2, 3: 4, 4: 5, 5: 7, 6: 9, 7: 10, 9: 2, 11: 5, 13: 9 }
const THIRDS = 0b11000

function respelt(quality: string): string {
  // Raised figures become plain ones. Only the case of an M has a meaning.
  const plain = quality.normalize('NFKC').replace(/dim|dom|aug|sus|add|alt|omit/gi, (word) => word.toLowerCase())
  return SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), plain)
}

/** Tonal writes a set as twelve digits, with C first. */
export const maskOfChroma = (chroma: string): number => parseInt([...chroma].reverse().join(''), 2)

let qualities: Map<string, number> | undefined

/** The tones on C of a quality that tonal lists. Its `^`, `4` and `alt7` are not what a chart means by them. */
function listedTones(quality: string): number | undefined {
  qualities ??= new Map(chordTypes().flatMap(({ aliases, chroma }) =>
    aliases.filter((alias) => !/\^|^alt|^4$/.test(alias))
      .map((alias) => [respelt(alias), maskOfChroma(chroma)] as const)))
  return qualities.get(quality)
}

/** Applies a run such as 'b9#11no5' to tones on C. Undefined if any of it is not an alteration. */
function altered(tones: number, text: string): number | undefined {
  const alterations = [...text.matchAll(ALTERATION)]
  if (alterations.map(([whole]) => whole).join('') !== text) return undefined
  for (const [whole, verb = whole, accidental, degree = '4'] of alterations) {
    const natural = 1 << DEGREES[degree]
    const tone = accidental === 'b' ? natural >> 1 : accidental === '#' ? natural << 1 : natural
    if (verb === 'no' || verb === 'omit') tones &= ~(degree === '3' ? THIRDS : tone)
    else if (verb === 'sus') tones = (tones & ~THIRDS) | tone
    else if (verb === 'add') tones |= tone
    // A bare number adds an extension, and a low one is more likely a slip of the finger.
    else if (accidental === '' && Number(degree) < 9) return undefined
    else tones = (tones & ~natural) | tone
  }
  return tones
}

/** Reads the longest listed quality that the text begins with, and the rest as alterations of it. */
function tonesOf(quality: string): number | undefined {
  for (let length = quality.length; length >= 0; length--) {
    const listed = listedTones(quality.slice(0, length))
    const tones = listed === undefined ? undefined : altered(listed, quality.slice(length))
    if (tones !== undefined) return tones
  }
  return undefined
}

/** What stands before and after the slash of 'C/E'. That of 'C6/9' names no bass. */
export function splitAtBass(symbol: string): [above: string, below: string | undefined] {
  const [, above = '', below] = /^(.*?)(?:\/([A-Ga-g][#b♯♭]?))?$/.exec(symbol.trim()) ?? []
  return [above, below]
}

/** Reads 'Bb-7', 'CΔ7', 'F#ø', 'G7(b9,#11)', 'C6/9' or 'C/E'. Undefined for what is no chord. */
export function parseChord(symbol: string): Chord | undefined {
  if (symbol.length > LONGEST_SYMBOL) return undefined
  const [above, below] = splitAtBass(symbol)
  const root = parseRoot(above)
  const tones = root && !above.endsWith('/') ? tonesOf(respelt(root.rest)) : undefined
  if (root === undefined || tones === undefined) return undefined
  const bass = parseRoot(below ?? '') ?? root
  return { root: root.pitchClass, notes: maskAbove(tones, root.pitchClass) | maskOf(bass.pitchClass, [0]) }
}

export const chordMask = (symbol: string): number | undefined => parseChord(symbol)?.notes
