/** What a recording's path says of it. */
export interface NameHints {
  /** With C4 as 60, which many libraries do not follow. */
  key?: number
  dynamics?: number
  /** A numbered velocity layer, which means something only beside the other numbers. */
  layer?: number
  attack?: number
  /** Its number among round robins. */
  take?: number
  /** Whether it is named as something other than a note. */
  noise: boolean
  /** The words that are left: those that the notes of one way of playing share. */
  family: string
}

const SEMITONES: Record<string, number> = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 }
const NOTE = /^([a-g])([#s♯b♭]?)(-?\d)$/i
/** A note's name stands apart from other letters, or begins with a capital after a word: `bb2`, `TrumpetC#4`. */
const NOTE_IN_NAME = /(?:(?<![A-Za-z])[a-g]|(?<![A-Z])[A-G])[#s♯bB♭]?\d(?!\d)/g
const LAYER = /(?<![a-z])(?:v|vl|vel|velocity|dyn|layer)[ _-]?(\d+)/gi

const DYNAMICS = new Map(
  Object.entries({
    pppp: 0.05,
    ppp: 0.1,
    pp: 0.15,
    pianissimo: 0.15,
    p: 0.25,
    soft: 0.25,
    quiet: 0.25,
    mp: 0.45,
    medium: 0.55,
    med: 0.55,
    mf: 0.65,
    f: 0.85,
    forte: 0.85,
    loud: 0.85,
    hard: 0.85,
    ff: 0.92,
    fortissimo: 0.92,
    fff: 0.97,
    ffff: 1,
  }),
)
const ATTACKS: [RegExp, number][] = [
  [/^(finger(ed|s|style)?|fing|leg(ato)?|slur(red)?)$/, 0.1],
  [/^(pick(ed)?|plectrum)$/, 0.45],
  [/^(slap(ped)?|stac+(ato)?|marc(ato)?|tongued?|accent(ed)?|sfz)$/, 0.75],
  [/^pop(ped)?$/, 0.95],
]
const NOISE = /^((noise|click|clack|breath|scrape|squeak|knock|thump|release)s?|rel|fx|sfx)$/
const TAKE = /(?<![a-z])(?:rr|take|tk)[ _-]?(\d+)/gi

export function keyOfNoteName(name: string): number | undefined {
  const [, letter, accidental, octave] = NOTE.exec(name.toLowerCase()) ?? []
  if (!letter) return undefined
  const shift = accidental && ('b♭'.includes(accidental) ? -1 : 1)
  return 12 * (Number(octave) + 1) + SEMITONES[letter] + Number(shift)
}

/** A file's own name overrides its folders'. */
export function readName(file: string): NameHints {
  const path = file.replace(/\.[a-z]\w{1,3}$/i, '')
  const note = path.split('/').at(-1).match(NOTE_IN_NAME)?.at(-1)
  const lastNumber = (pattern: RegExp): number | undefined =>
    [...path.matchAll(pattern)].map((match) => Number(match[1])).at(-1)
  const rest = [LAYER, TAKE, NOTE_IN_NAME].reduce((text, pattern) => text.replace(pattern, ' '), path)
  const words =
    rest
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  return {
    key: note === undefined ? undefined : keyOfNoteName(note),
    dynamics: words.flatMap((word) => DYNAMICS.get(word) ?? []).at(-1),
    layer: lastNumber(LAYER),
    take: lastNumber(TAKE),
    attack: words.flatMap((word) => ATTACKS.find(([pattern]) => pattern.test(word))?.[1] ?? []).at(-1),
    noise: words.some((word) => NOISE.test(word)),
    family: words.filter((word) => !DYNAMICS.has(word)).join(' '),
  }
}
