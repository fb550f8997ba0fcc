/** By a word in an instrument's name. The first that fits is taken, so a bass trombone is no bass guitar. */
const PROGRAMS: readonly [RegExp, number][] = [
  [/trumpet|cornet|flugel/, 57],
  [/trombone/, 58],
  [/tuba/, 59],
  [/soprano.*sax/, 65],
  [/alto.*sax/, 66],
  [/bari.*sax/, 68],
  [/sax/, 67],
  [/oboe/, 69],
  [/bassoon/, 71],
  [/clarinet/, 72],
  [/flute/, 74],
  [/horn/, 61],
  [/violin|fiddle/, 41],
  [/cello/, 43],
  [/viola/, 42],
  [/(upright|double|acoustic|contra).*bass/, 33],
  [/bass/, 34],
  [/guitar/, 25],
]

/** The General MIDI program, from 1 to 128, that an instrument's name suggests. It serves users' own too. */
export function programNamed(instrument: string): number | undefined {
  return PROGRAMS.find(([word]) => word.test(instrument.toLowerCase()))?.[1]
}
