// Everything that can be done to the selected notes. The buttons, the keys and the list of keys all come from here.
import {
  type Selection,
  addNotes,
  deleteNotes,
  joinNotes,
  moveNotes,
  replaceNotes,
  resizeNotes,
  setForce,
  spanOf,
  splitNotes,
  toggleSlur,
} from '../../score/edit.js'
import { snapToGrid } from '../../score/grid.js'
import { retimed } from '../../score/notes.js'
import type { Note } from '../../score/score.js'
import { secondsAt, beatAt } from '../../score/tempo.js'
import { counted } from '../shared/format.js'
import { notify } from '../shared/toasts.js'
import type { Session } from './session.js'

export interface EditCommand {
  name: string
  /** As aria-keyshortcuts spells them. */
  keys: string
  run: (session: Session) => void
  /** It does something with no note selected. */
  needsNoNote?: boolean
}

const FORCE_STEP = 0.05
/** A step when the grid is off. */
const NUDGE_SECONDS = 0.02
const MIDDLE_C = 60
/** Mezzo forte, with a plain attack. */
const PLAIN_NOTE = { force: 0.7, attack: 0.5, slurred: false, curves: {} }

/** Shows the first of the selected notes, and plays it. */
function present({ document, view, transport }: Session): void {
  const [first] = document.chosen.value
  if (!first) return
  view.reveal(first.startSeconds, first.key)
  transport.audition(first)
}

function editing(apply: (selection: Selection, session: Session) => Selection): EditCommand['run'] {
  return (session) => {
    session.document.edit((selection) => apply(selection, session))
    present(session)
  }
}

/** One line of the grid on or back, for the first selected note's edge. The others go as far. */
function stepping(
  session: Session,
  edge: 'startSeconds' | 'endSeconds',
  direction: 1 | -1,
): (seconds: number) => number {
  const from = session.document.chosen.value.at(0)?.[edge] ?? 0
  if (session.gridName.value === null) return (seconds) => seconds + direction * NUDGE_SECONDS
  const grid = session.grid.value
  const line = grid.lineBefore(from + direction * 1e-6) + (direction > 0 ? 1 : 0)
  return session.retiming(from, grid.secondsOf(line), false)
}

const transposing = (semitones: number): EditCommand['run'] => editing((selection) => moveNotes(selection, semitones))
const shifting = (direction: 1 | -1): EditCommand['run'] =>
  editing((selection, session) => moveNotes(selection, 0, stepping(session, 'startSeconds', direction)))
const resizing = (edge: 'startSeconds' | 'endSeconds', direction: 1 | -1): EditCommand['run'] =>
  editing((selection, session) => resizeNotes(selection, edge, stepping(session, edge, direction)))
const forcing = (step: number): EditCommand['run'] =>
  editing((selection) => setForce(selection, (force) => force + step))

function selecting(direction: 1 | -1, adds: boolean): EditCommand['run'] {
  return ({ document, transport, view }) => {
    const [{ notes }, chosen] = [document.selection.value, document.chosen.value]
    const edge = chosen.at(direction > 0 ? -1 : 0)
    const ahead = notes.findLastIndex((note) => note.startSeconds < transport.seconds.value) + 1
    const note = edge
      ? notes[notes.indexOf(edge) + direction]
      : (notes[ahead - (direction > 0 ? 0 : 1)] ?? notes.at(-1))
    if (!note) return
    document.choose(adds ? [...chosen, note] : [note])
    if (!adds && transport.state.value === 'stopped') transport.moveTo(note.startSeconds)
    view.reveal(note.startSeconds, note.key)
    transport.audition(note)
  }
}

/** Adds a note on the grid line at or before `seconds`: a beat long, a drum's to the next line, or up to the next. */
export function addNote(session: Session, seconds: number, key: number): void {
  const { document, grid, gridName } = session
  const project = document.project.value
  const line = grid.value.secondsOf(grid.value.lineBefore(seconds + 1e-6))
  const startSeconds = Math.max(0, gridName.value === null ? seconds : line)
  const next = document.selection.value.notes.find((note) => note.startSeconds > startSeconds + 5 * NUDGE_SECONDS)
  const endSeconds = Math.min(
    secondsAt(project.tempo, beatAt(project.tempo, startSeconds) + 1),
    next?.startSeconds ?? Infinity,
    document.track.value?.isDrums ? grid.value.secondsOf(grid.value.lineBefore(startSeconds + 1e-6) + 1) : Infinity,
  )
  if (project.tracks.length === 0) session.addBlankTrack()
  document.edit((selection) => addNotes(selection, [{ ...PLAIN_NOTE, key, startSeconds, endSeconds }]))
  present(session)
}

function addAfterSelection(session: Session): void {
  const last = session.document.chosen.value.at(-1)
  const { view, transport } = session
  const key =
    last?.key ?? (session.document.track.value ? Math.round(view.keyAt(view.size.value.height / 2)) : MIDDLE_C)
  const grid = session.grid.value
  const isSnapped = last && session.gridName.value !== null
  const seconds = isSnapped ? grid.secondsOf(grid.lineBefore(last.endSeconds - 1e-6) + 1) : last?.endSeconds
  addNote(session, seconds ?? transport.seconds.value, key)
}

function snap(session: Session): void {
  const { document, grid } = session
  const track = document.track.value
  if (!track) return
  const all = document.chosen.value.length === 0
  const notes = all ? track.notes : document.chosen.value
  const snapped = snapToGrid({ ...document.project.value, tracks: [{ ...track, notes }] }, grid.value).tracks[0].notes
  document.edit((selection) => replaceNotes({ ...selection, chosen: new Set(notes) }, snapped))
  if (all) document.choose([])
  const lost = notes.length - snapped.length
  if (lost > 0) notify(`The grid had no room for ${counted(lost, 'note')}. Undo, and choose a finer grid, to keep all.`)
}

let clipboard: readonly Note[] = []

function copy({ document }: Session): void {
  if (document.chosen.value.length > 0) clipboard = document.chosen.value
}

function paste(session: Session, notes: readonly Note[], seconds: number): void {
  if (notes.length === 0) return
  const retime = session.retiming(notes[0].startSeconds, seconds, false)
  editing((selection) => addNotes(selection, notes.map((note) => retimed(note, retime))))(session)
}

function repeat(session: Session): void {
  const notes = session.document.chosen.value
  if (notes.length > 0) paste(session, notes, session.snapped(spanOf(notes).endSeconds, false))
}

/** Selects the note after those deleted, so that a keyboard keeps its place. */
function remove({ document }: Session): void {
  const [first] = document.chosen.value
  document.edit(deleteNotes)
  if (first)
    document.choose(
      document.selection.value.notes.filter((note) => note.startSeconds >= first.startSeconds).slice(0, 1),
    )
}

export const COMMANDS = {
  previous: { name: 'Previous note', keys: 'ArrowLeft', run: selecting(-1, false), needsNoNote: true },
  next: { name: 'Next note', keys: 'ArrowRight', run: selecting(1, false), needsNoNote: true },
  alsoPrevious: { name: 'Also the previous note', keys: 'Shift+ArrowLeft', run: selecting(-1, true) },
  alsoNext: { name: 'Also the next note', keys: 'Shift+ArrowRight', run: selecting(1, true) },
  all: {
    name: 'Select all',
    keys: 'Control+A',
    run: ({ document }) => document.choose(document.selection.value.notes),
  },
  none: { name: 'Select none', keys: 'Escape', run: ({ document }) => document.choose([]) },
  up: { name: 'Semitone up', keys: 'ArrowUp', run: transposing(1) },
  down: { name: 'Semitone down', keys: 'ArrowDown', run: transposing(-1) },
  octaveUp: { name: 'Octave up', keys: 'Shift+ArrowUp', run: transposing(12) },
  octaveDown: { name: 'Octave down', keys: 'Shift+ArrowDown', run: transposing(-12) },
  earlier: { name: 'Earlier', keys: 'Alt+ArrowLeft', run: shifting(-1) },
  later: { name: 'Later', keys: 'Alt+ArrowRight', run: shifting(1) },
  shorter: { name: 'Shorter', keys: 'Alt+Shift+ArrowLeft', run: resizing('endSeconds', -1) },
  longer: { name: 'Longer', keys: 'Alt+Shift+ArrowRight', run: resizing('endSeconds', 1) },
  startEarlier: { name: 'Start earlier', keys: ',', run: resizing('startSeconds', -1) },
  startLater: { name: 'Start later', keys: '.', run: resizing('startSeconds', 1) },
  harder: { name: 'More force', keys: 'Alt+ArrowUp', run: forcing(FORCE_STEP) },
  softer: { name: 'Less force', keys: 'Alt+ArrowDown', run: forcing(-FORCE_STEP) },
  add: { name: 'Add', keys: 'N', run: addAfterSelection, needsNoNote: true },
  split: {
    name: 'Split',
    keys: 'S',
    run: editing((selection, { transport }) => splitNotes(selection, transport.seconds.value)),
  },
  join: { name: 'Join', keys: 'J', run: editing(joinNotes) },
  slur: { name: 'Slur', keys: 'T', run: editing(toggleSlur) },
  snap: { name: 'Snap to grid', keys: 'Q', run: snap, needsNoNote: true },
  remove: { name: 'Delete', keys: 'Delete Backspace', run: remove },
  repeat: { name: 'Repeat', keys: 'D', run: repeat },
  copy: { name: 'Copy', keys: 'Control+C', run: copy },
  cut: { name: 'Cut', keys: 'Control+X', run: (session) => [copy, remove].forEach((step) => step(session)) },
  paste: {
    name: 'Paste at the cursor',
    keys: 'Control+V',
    run: (session) => paste(session, clipboard, session.transport.seconds.value),
  },
} satisfies Record<string, EditCommand>

/** Command counts as Control. */
export function commandFor({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): EditCommand | undefined {
  const modifiers = [(ctrlKey || metaKey) && 'Control', altKey && 'Alt', shiftKey && key.length > 1 && 'Shift']
  const pressed = [...modifiers.filter(Boolean), key.length === 1 ? key.toUpperCase() : key].join('+')
  return Object.values(COMMANDS).find(({ keys }) => keys.split(' ').includes(pressed))
}
