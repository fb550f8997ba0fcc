// What a build and a database look like to a designer.
import { hzToKey } from '../dsp/units.js'
import { noteName } from '../music/scale.js'
import { type Built, type Header, type Provenance, noteOf } from './built.js'
import { groupBy } from './labels.js'
import { type Recipe, layerOf, recordingId, withEdits } from './recipe.js'
import { readName } from './sources/names.js'
import { counted, noteTitle } from './wording.js'

/** A template moved further than half of this begins to sound like another instrument. */
const WIDEST_STEP_SEMITONES = 7
const FILES_NAMED = 20

const keyOf = ({ pitchHz }: { pitchHz: number }): number => Math.round(hzToKey(pitchHz))

export function describeRange({ templates }: Header): string {
  const keys = templates.map(keyOf)
  return [...new Set([Math.min(...keys), Math.max(...keys)])].map(noteName).join(' to ')
}

/** The instrument's range, its layers, and the gaps in each. */
export function summarize(header: Header): string[] {
  const { name, drive, templates } = header
  const layers = groupBy(
    templates.toSorted((a, b) => a.dynamics - b.dynamics),
    ({ dynamics }) => layerOf(dynamics),
  ).map((layer) => {
    const keys = [...new Set(layer.map(keyOf))].sort((a, b) => a - b)
    const gaps = keys
      .slice(1)
      .flatMap((key, i) => (key - keys[i] > WIDEST_STEP_SEMITONES ? `${noteName(keys[i])}-${noteName(key)}` : []))
    const attacks = [...new Set(layer.map(({ attack }) => attack))].sort((a, b) => a - b)
    const attack = attacks.length > 4 ? `${attacks[0]} to ${attacks.at(-1)}` : attacks.join(', ')
    const range = describeRange({ ...header, templates: layer })
    const holes = gaps.length > 0 ? `gaps ${gaps.join(', ')}` : 'no gaps'
    return `  ${layerOf(layer[0].dynamics)}: ${counted(keys.length, 'key')}, ${range}; attack ${attack}; ${holes}`
  })
  const size = counted(templates.length, 'template')
  return [`${name}: ${size}, ${drive.excitation}, ${describeRange(header)}, octave ${drive.octave}`, ...layers]
}

/** What the designer should know of a build: the files left out, and the names that disagree with the sound. */
export function remarks({ provenance, leftOut, warnings }: Built, everyFile: boolean): string[] {
  const listed = (files: string[]): string[] => {
    const shown = everyFile ? files : files.slice(0, FILES_NAMED)
    const rest = files.length - shown.length
    return [...shown.map((file) => `  ${file}`), ...(rest > 0 ? [`  and ${rest} more (--verbose names them all)`] : [])]
  }
  const omissions = groupBy(leftOut, ({ reason }) => reason).flatMap((group) => [
    `Left out, since ${group[0].reason}:`,
    ...listed(group.map(({ file }) => file)),
  ])
  const disagreements = groupBy(findDisagreements(provenance), ({ heading }) => heading).flatMap((group) => [
    group[0].heading,
    ...listed(group.map(({ line }) => line)),
  ])
  const damage = provenance.recordings.flatMap((recording) => recording.warnings)
  const section = (heading: string, lines: string[]): string[] => (lines.length > 0 ? [heading, ...listed(lines)] : [])
  const phrases = provenance.recordings.filter(({ notes }) => notes.some(({ isInPhrase }) => isInPhrase))
  const cuts = section(
    'Cut from played phrases, whose notes are short and may ring into each other (check them with db edit):',
    phrases.map(({ file, notes }) => `${file}: ${counted(notes.length, 'note')}`),
  )
  const surveys = new Map(provenance.recordings.map((recording) => [recordingId(recording), recording]))
  const wandering = section(
    'Not steady in pitch, and so perhaps more than one note (check them with db edit):',
    provenance.notes.filter((note) => surveys.get(recordingId(note))?.notes[note.part - 1]?.wanders).map(noteTitle),
  )
  return [...warnings, ...damage, ...cuts, ...wandering, ...omissions, ...disagreements]
}

function findDisagreements({ recordings }: Provenance): { heading: string; line: string }[] {
  return recordings.flatMap(({ file, notes }) =>
    notes.flatMap((note) => {
      const claimed = note.key ?? (notes.length === 1 ? readName(file).key : undefined)
      const semitones = hzToKey(note.pitchHz) - (claimed ?? NaN)
      if (!(Math.abs(semitones) > 0.6)) return []
      const size = Math.abs(Math.round(semitones))
      const interval = size % 12 === 0 ? counted(size / 12, 'octave') : counted(size, 'semitone')
      const claim = note.key === undefined ? 'the name' : "the map's root key"
      const heading = `Sounding ${interval} ${semitones > 0 ? 'above' : 'below'} ${claim} (the sound was followed):`
      return [{ heading, line: `${file} is ${noteName(keyOf(note))}` }]
    }),
  )
}

/** For `db show --json`. Its fields are a promise to programs. */
export function describeDatabase(
  { name, description, credits, drive, templates }: Header,
  provenance: Provenance,
): object {
  return {
    name,
    description,
    credits,
    drive,
    templates: templates.map(({ source, pitchHz, dynamics, attack, harmonicCount }, index) => {
      const { part, markers } = noteOf(provenance, index)
      return {
        source,
        part,
        derived: index >= provenance.notes.length,
        pitch_hz: pitchHz,
        dynamics,
        attack,
        start_seconds: markers.startSeconds,
        loop_start_seconds: markers.loopStartSeconds,
        loop_end_seconds: markers.loopEndSeconds,
        release_seconds: markers.releaseSeconds,
        end_seconds: markers.endSeconds,
        harmonics: harmonicCount,
      }
    }),
  }
}

/** One row for each template, after a row of headings. */
export function templateRows({ templates }: Header, provenance: Provenance): string[][] {
  const rows = templates.map((template, index) => {
    const { source, pitchHz, dynamics, attack } = template
    const { part, markers } = noteOf(provenance, index)
    const cents = Math.round(100 * (hzToKey(pitchHz) - keyOf(template)))
    const times = [markers.startSeconds, markers.loopStartSeconds, markers.loopEndSeconds, markers.releaseSeconds]
    return [
      noteName(keyOf(template)),
      `${cents > 0 ? '+' : ''}${cents}`,
      ...[pitchHz, dynamics, attack, ...times].map((value) => value?.toFixed(2) ?? '-'),
      `${noteTitle({ file: source, part })}${index >= provenance.notes.length ? ' (derived)' : ''}`,
    ]
  })
  return [['note', 'cents', 'Hz', 'dynamics', 'attack', 'start', 'loop from', 'loop to', 'release', 'source'], ...rows]
}

/** The recipe with every value that was found written in, for the designer to correct. */
export function completeRecipe({ drive }: Header, { recipe, notes }: Provenance): Recipe {
  const edited = withEdits(
    recipe,
    notes.map((note) => [
      note,
      { pitchHz: note.order.pitchHz, dynamics: note.dynamics, attack: note.attack, ...note.markers },
    ]),
  )
  const { name, description = '', credits = [], sources, derive } = edited
  return { name, description, credits, drive, sources, derive }
}
