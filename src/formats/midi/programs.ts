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

/** Programs that one player could stand in for, each with those to look for, the likest first. */
const FAMILIES: readonly [programs: number[], standIns: number[]][] = [
  [[33, 44], [33, 34]], // Double basses
  [[34, 35, 36, 37, 38, 39, 40], [34, 33]], // Electric and synthesised basses
  [[57, 60, 62, 63, 64], [57, 58]], // Trumpets and sections
  [[58, 59, 61], [58, 57]], // Lower brass
  [[65, 66, 67, 68, 69, 70, 71, 72], [67, 66, 65, 68]], // Reeds
  [[73, 74, 75, 76, 77, 78, 79, 80], [74]], // Pipes
]

/** Which of these instruments should play a General MIDI program: the first that is it, or else one of its family. */
export function instrumentForProgram(program: number, instruments: readonly string[]): string | undefined {
  const standIns = FAMILIES.find(([programs]) => programs.includes(program))?.[1] ?? []
  return [program, ...standIns].flatMap((wanted) => instruments.filter((name) => programNamed(name) === wanted)).at(0)
}

/** The General MIDI program, from 1 to 128, that an instrument's name suggests. It serves users' own too. */
export function programNamed(instrument: string): number | undefined {
  return PROGRAMS.find(([word]) => word.test(instrument.toLowerCase()))?.[1]
}
