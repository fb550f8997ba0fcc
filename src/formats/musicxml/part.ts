// One part's bars, as MusicXML.
import { type Spelling, alterInKey, spell } from '../../music/spelling.js'
import type { KeySignature } from '../../score/score.js'
import type { Bars, Ticks } from './bar.js'
import { type Beam, beamsOf } from './beams.js'
import type { WrittenNote } from './rhythm.js'
import { drumOf } from './staff.js'
import type { Symbols } from './symbols.js'
import { type NoteValue, figuresOf, isDotted } from './values.js'
import { type Content, element } from './xml.js'

export interface StaffPart {
  id: string
  isDrums: boolean
  /** At written pitch, as is the key. */
  notes: WrittenNote[]
  key: KeySignature
  symbols?: Symbols
}

const TYPES = ['32nd', '16th', 'eighth', 'quarter', 'half', 'whole']
const ACCIDENTALS = ['flat-flat', 'flat', 'natural', 'sharp', 'double-sharp']
const TRIPLET = element('time-modification', element('actual-notes', 3), element('normal-notes', 2))

/** What a note's drawing takes from its neighbours. */
interface Marks {
  spelling: Spelling
  slur?: 'start' | 'stop'
}

function marksOf({ notes, key }: StaffPart): Map<WrittenNote, Marks> {
  const isAlone = (i: number): boolean => !(notes[i - 1]?.end > notes[i].start || notes[i + 1]?.start < notes[i].end)
  const isJoined = (i: number): boolean =>
    notes[i]?.slurred && notes[i - 1]?.end === notes[i].start && isAlone(i - 1) && isAlone(i)
  // A repeated note leads where the last of its kind does, so that all are spelt alike.
  const nextKeys = notes.map((_, i) => notes[i + 1]?.key)
  for (let i = notes.length - 2; i >= 0; i--) if (nextKeys[i] === notes[i].key) nextKeys[i] = nextKeys[i + 1]
  return new Map(notes.map((note, i) => [note, {
    spelling: spell(note.key, key.sharps, key.mode === 'minor', nextKeys[i]),
    slur: isJoined(i) && !isJoined(i + 1) ? 'stop' : isJoined(i + 1) && !isJoined(i) ? 'start' : undefined,
  }]))
}

const valueOf = ({ drawnTicks }: NoteValue): Content[] =>
  [element('type', TYPES[Math.floor(Math.log2(drawnTicks / 3))]), isDotted(drawnTicks) && element('dot')]

const tupletOf = ({ triplet, start, end }: NoteValue): Content =>
  triplet?.start === start ? element('tuplet type="start"') : triplet?.end === end && element('tuplet type="stop"')

const notationsOf = (...marks: Content[]): Content => marks.some(Boolean) && element('notations', ...marks)

function restOf(figure: NoteValue): string {
  const length = element('duration', figure.end - figure.start)
  if (figure.drawnTicks === 0) return element('note', element('rest measure="yes"'), length)
  const tuplet = notationsOf(tupletOf(figure))
  return element('note', element('rest'), length, ...valueOf(figure), figure.triplet && TRIPLET, tuplet)
}

function pitchOf({ letter, alter, octave }: Spelling): string {
  return element('pitch', element('step', letter), alter !== 0 && element('alter', alter), element('octave', octave))
}

/** @param alters How each line and space has been altered so far in the bar. It is kept up to date. */
function noteOf(
  part: StaffPart, figure: NoteValue, note: WrittenNote, { spelling, slur }: Marks, beams: Beam[],
  alters: Map<string, number>,
): string {
  const isFirst = note === figure.notes[0]
  const ties = [...(note.start < figure.start ? ['stop'] : []), ...(note.end > figure.end ? ['start'] : [])]
  const drum = part.isDrums ? drumOf(note.key) : undefined
  const line = spelling.letter + spelling.octave
  const shown = alters.get(line) ?? alterInKey(spelling.letter, part.key.sharps)
  const needsAccidental = !drum && !ties.includes('stop') && spelling.alter !== shown
  if (needsAccidental) alters.set(line, spelling.alter)
  // A slur spans the whole of the tied notes at its ends.
  const hasSlur = slur !== undefined && !ties.includes(slur === 'start' ? 'stop' : 'start')
  return element(
    'note',
    !isFirst && element('chord'),
    drum
      ? element('unpitched', element('display-step', drum.place[0]), element('display-octave', drum.place[1]))
      : pitchOf(spelling),
    element('duration', figure.end - figure.start),
    ...ties.map((type) => element(`tie type="${type}"`)),
    drum && element(`instrument id="${part.id}-${note.key}"`),
    ...valueOf(figure),
    needsAccidental && element('accidental', ACCIDENTALS[spelling.alter + 2]),
    figure.triplet && TRIPLET,
    drum?.isCymbal && element('notehead', 'x'),
    ...(isFirst ? beams.map((beam, level) => element(`beam number="${level + 1}"`, beam)) : []),
    notationsOf(
      ...ties.map((type) => element(`tied type="${type}"`)),
      hasSlur && element(`slur type="${slur}"`),
      isFirst && tupletOf(figure),
      isFirst && !drum && note.isStaccato && ties.length === 0 && element('articulations', element('staccato')),
    ),
  )
}

/** @param whole From the pickup, if there is one, to the last bar line. @param head What opens the first bar. */
export function partOf(part: StaffPart, whole: Ticks, bars: Bars, head: string): string {
  const marks = marksOf(part)
  const top = bars.barAt(whole.start).start
  const measures = Array.from({ length: (whole.end - top) / bars.ticks }, (): NoteValue[] => [])
  for (const figure of figuresOf(part.notes, whole, bars)) {
    measures[Math.floor((figure.start - top) / bars.ticks)].push(figure)
  }
  const hasPickup = whole.start > top
  const written = measures.map((figures, index) => {
    const beams = beamsOf(figures, bars)
    const alters = new Map<string, number>()
    const lines = [
      ...(index === 0 ? [head] : []),
      ...figures.flatMap((figure, i) => [
        ...(part.symbols?.(figure) ?? []),
        ...(figure.notes.length === 0 ? [restOf(figure)] : []),
        ...figure.notes.map((note) => noteOf(part, figure, note, marks.get(note) as Marks, beams[i], alters)),
      ]),
      ...(index === measures.length - 1 ? [element('barline', element('bar-style', 'light-heavy'))] : []),
    ]
    const pickup = hasPickup && index === 0 ? ' implicit="yes"' : ''
    return element(`measure number="${hasPickup ? index : index + 1}"${pickup}`, `\n${lines.join('\n')}\n`)
  })
  return element(`part id="${part.id}"`, `\n${written.join('\n')}\n`)
}
