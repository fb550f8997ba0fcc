// Labels come from a map's velocities, then from the words in names, and otherwise from comparing the sounds.
import { clamp, mean, mix, share } from '../dsp/math.js'
import { hzToKey } from '../dsp/units.js'
import type { Finding } from './analysis/survey.js'
import { type NameHints, readName } from './sources/names.js'

export interface NoteLabels {
  dynamics: number
  attack: number
}

export interface Unlabelled {
  file: string
  velocity?: number
  finding: Finding
}

type Note = Unlabelled & { hints: NameHints; key: number }

/** A singer's dynamics span about this, and a lone layer sits where most singing does. */
const [SOFTEST, LONE_LAYER, LOUDEST] = [0.2, 0.6, 0.9]
/** Takes of one note differ by less than these; layers and ways of playing differ by more. */
const [TAKE_LOUDNESS_DB, TAKE_BITE_DB] = [3.5, 8]
/** The bite of a soft finger and of a popped string. */
const [GENTLEST_BITE_DB, HARDEST_BITE_DB] = [-32, 0]

/** Labels the notes of one source. Takes of the same note get equal labels, so that they alternate. */
export function labelNotes(unlabelled: Unlabelled[]): NoteLabels[] {
  const notes = unlabelled.map((note) => ({
    ...note,
    hints: readName(note.file),
    key: Math.round(hzToKey(note.finding.pitchHz)),
  }))
  const dynamics = labelDynamics(notes)
  const attacks = labelAttacks(notes, dynamics)
  const rounded = (value: number): number => Math.round(100 * value) / 100
  return notes.map((note) => ({ dynamics: rounded(dynamics.get(note)!), attack: rounded(attacks.get(note)!) }))
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)!.push(item)
  }
  return [...groups.values()]
}

function labelDynamics(notes: Note[]): Map<Note, number> {
  const labels = new Map<Note, number>()
  // Numbers are read within a family first, since one way of playing may have three layers and another four.
  const scopes = [...groupBy(notes, ({ hints }) => hints.family), notes]
  const spread = (numberOf: (note: Note) => number | undefined): void => {
    for (const scope of scopes) {
      const numbers = scope.flatMap((note) => numberOf(note) ?? [])
      const [lowest, highest] = [Math.min(...numbers), Math.max(...numbers)]
      for (const note of lowest < highest ? scope : []) {
        const number = numberOf(note)
        if (number !== undefined && !labels.has(note)) {
          labels.set(note, mix(SOFTEST, LOUDEST, share(number, lowest, highest)))
        }
      }
    }
  }
  spread(({ velocity }) => velocity)
  // A word that every name has, as in "Soft Flute", tells no note from another.
  const wordsDiffer = notes.some(({ hints }) => hints.dynamics !== notes[0].hints.dynamics)
  const useWords = (): void => {
    for (const note of notes) {
      if (note.hints.dynamics !== undefined && !labels.has(note)) labels.set(note, note.hints.dynamics)
    }
  }
  if (wordsDiffer) useWords()
  spread(({ hints }) => hints.layer)
  const heard = dynamicsBySound(notes.filter((note) => !labels.has(note)))
  for (const [note, value] of heard) labels.set(note, value)
  useWords()
  return new Map(notes.map((note) => [note, labels.get(note) ?? LONE_LAYER]))
}

/** Empty unless some key was recorded at two strengths: one note louder than its neighbours is only uneven playing. */
function dynamicsBySound(notes: Note[]): Map<Note, number> {
  // Many libraries are normalised, and there only the brightness tells.
  const loudness = withoutPitchTrend(notes, ({ finding }) => finding.levelDb + finding.brightnessDb)
  const keys = groupBy(notes, ({ key, hints }) => `${key} ${hints.attack} ${hints.take}`).map((same) =>
    clusters(same, loudness, TAKE_LOUDNESS_DB),
  )
  const layered = keys.filter((layers) => layers.length > 1)
  if (layered.length === 0) return new Map()
  const [softDb, loudDb] = [0, -1].map((end) => mean(layered.map((layers) => layers.at(end).value)))
  return new Map(
    keys.flatMap((layers) =>
      layers.flatMap(({ value, members }, rank) => {
        const position = layers.length > 1 ? rank / (layers.length - 1) : share(value, softDb, loudDb)
        return members.map((note) => [note, mix(SOFTEST, LOUDEST, position)] as const)
      }),
    ),
  )
}

/** A family is one way of playing, so its notes share a label unless two on one key plainly differ. */
function labelAttacks(notes: Note[], dynamics: Map<Note, number>): Map<Note, number> {
  const bite = withoutPitchTrend(notes, ({ finding }) => finding.biteDb)
  const labels = new Map<Note, number>()
  for (const family of groupBy(notes, ({ hints }) => hints.family)) {
    const familyDb = mean(family.map(bite))
    for (const same of groupBy(family, (note) => `${note.key} ${dynamics.get(note)}`)) {
      // Blown attacks vary widely from take to take, and files that are numbered as takes are takes.
      const comparable = same.every(({ finding, hints }) => finding.decays && hints.take === undefined)
      const ways = clusters(same, bite, comparable ? TAKE_BITE_DB : Infinity)
      for (const { value, members } of ways) {
        const heard = clamp(share(ways.length > 1 ? value : familyDb, GENTLEST_BITE_DB, HARDEST_BITE_DB), 0.05, 0.95)
        for (const note of members) labels.set(note, note.hints.attack ?? heard)
      }
    }
  }
  return labels
}

/** The value that each note would have at the middle key. */
function withoutPitchTrend(notes: Note[], valueOf: (note: Note) => number): (note: Note) => number {
  const middleKey = mean(notes.map(({ key }) => key))
  const slope =
    mean(notes.map((note) => (note.key - middleKey) * valueOf(note))) /
    mean(notes.map(({ key }) => (key - middleKey) ** 2))
  return (note) => valueOf(note) - (Number.isFinite(slope) ? slope : 0) * (note.key - middleKey)
}

/** Groups in rising order of their mean value, none wider than `width`. */
function clusters(notes: Note[], valueOf: (note: Note) => number, width: number): { value: number; members: Note[] }[] {
  const groups: Note[][] = []
  for (const note of notes.toSorted((a, b) => valueOf(a) - valueOf(b))) {
    const last = groups.at(-1)
    if (last && valueOf(note) - valueOf(last[0]) <= width) last.push(note)
    else groups.push([note])
  }
  return groups.map((members) => ({ value: mean(members.map(valueOf)), members }))
}
