// What a mouse, a pen or a finger does on the piano roll.
import { clamp } from '../../../dsp/math.js'
import { HIGHEST_KEY, type Retime, moveNotes, resizeNotes, setForce } from '../../../score/edit.js'
import type { Note } from '../../../score/score.js'
import { addNote } from '../commands.js'
import type { Session } from '../session.js'
import { notesInView } from './paint-notes.js'
import { FORCE_MARGIN } from './paint.js'
import { NOTES_TOP } from './view.js'

export interface Press {
  x: number
  y: number
  isTouch: boolean
  /** Shift, Control or Command is down: a press adds to the selection. */
  adds: boolean
  /** Alt is down: a drag ignores the grid. */
  isFree: boolean
  isSecond: boolean
}

/** What follows a press. Without `drag`, a finger scrolls. */
export interface Drag {
  drag?: (to: Press) => void
  tap?: () => void
}

type Edge = 'startSeconds' | 'endSeconds'

/** How far outside a note a press still holds it, and how far inside its edges it resizes, in pixels. */
const REACH = { mouse: 3, finger: 10 }
const EDGE_WIDTH = { mouse: 7, finger: 14 }
/** A note keeps its time until a drag has gone this far sideways, so that changing a pitch does not move it. */
const SIDEWAYS_PIXELS = 8
const SHORTEST_LOOP_SECONDS = 0.2

/** The note under a press, or else the nearest within reach, and which edge of it is held. */
export function noteUnder(
  { document, view }: Session,
  { x, y, isTouch }: Press,
): { note: Note; edge?: Edge } | undefined {
  if (x < view.keysWidth || y < NOTES_TOP || y > view.notesBottom.value) return undefined
  const hand = isTouch ? 'finger' : 'mouse'
  const { notes, chosen } = document.selection.value
  let [found, nearest]: [Note | undefined, number] = [undefined, REACH[hand]]
  for (const note of notesInView(notes, view)) {
    const across = Math.max(0, view.xOf(note.startSeconds) - x, x - view.xOf(note.endSeconds))
    const distance = Math.hypot(across, Math.max(0, Math.abs(y - view.yOf(note.key)) - view.rowHeight.value / 2))
    if (distance < nearest || (distance === nearest && !(found && chosen.has(found))))
      [found, nearest] = [note, distance]
  }
  if (!found) return undefined
  const [left, right] = [view.xOf(found.startSeconds), view.xOf(found.endSeconds)]
  const edgeWidth = Math.min(EDGE_WIDTH[hand], (right - left) / 4)
  // A finger is too blunt to tell an edge from the middle until the note has been picked out.
  if (isTouch && !chosen.has(found)) return { note: found }
  return { note: found, edge: x > right - edgeWidth ? 'endSeconds' : x < left + edgeWidth ? 'startSeconds' : undefined }
}

function noteGesture(session: Session, from: Press, note: Note, edge?: Edge): Drag {
  const { document, view, transport } = session
  const before = document.selection.value.chosen
  const adds = from.adds || session.selectsSeveral.value
  if (!before.has(note)) document.choose(adds ? [...before, note] : [note])
  transport.audition(note)
  const [heldSeconds, heldKey] = [view.secondsAt(from.x), view.keyAt(from.y)]
  let heardKey = note.key
  let isSideways = edge !== undefined
  return {
    tap: () => {
      if (!adds) document.choose([note])
      else if (before.has(note)) document.choose([...before].filter((other) => other !== note))
      if (!adds && transport.state.value === 'stopped') transport.moveTo(session.snapped(heldSeconds, from.isFree))
    },
    drag: (to) => {
      isSideways ||= Math.abs(to.x - view.xOf(heldSeconds)) > SIDEWAYS_PIXELS
      const anchor = note[edge ?? 'startSeconds']
      const target = isSideways ? session.snapped(anchor + view.secondsAt(to.x) - heldSeconds, to.isFree) : anchor
      const retime: Retime = session.retiming(anchor, target, to.isFree)
      if (edge) return document.previewEdit((selection) => resizeNotes(selection, edge, retime))
      const key = clamp(note.key + Math.round(view.keyAt(to.y) - heldKey), 0, HIGHEST_KEY)
      document.previewEdit((selection) => moveNotes(selection, key - note.key, retime))
      if (key !== heardKey) transport.audition({ ...note, key })
      heardKey = key
    },
  }
}

function blankGesture(session: Session, from: Press): Drag {
  const { document, view, transport, lasso } = session
  const corner = { seconds: view.secondsAt(from.x), key: view.keyAt(from.y) }
  const adds = from.adds || session.selectsSeveral.value
  const kept = adds ? document.chosen.value : []
  const tap = (): void => {
    if (from.isSecond) return addNote(session, corner.seconds, clamp(Math.round(corner.key), 0, HIGHEST_KEY))
    document.choose(from.adds ? kept : [])
    if (transport.state.value === 'stopped') transport.moveTo(session.snapped(corner.seconds, from.isFree))
  }
  const drag = (to: Press): void => {
    const far = { seconds: view.secondsAt(to.x), key: view.keyAt(to.y) }
    const overlaps = (low: number, high: number, a: number, b: number): boolean =>
      high >= Math.min(a, b) && low <= Math.max(a, b)
    const caught = document.selection.value.notes.filter(
      ({ key, startSeconds, endSeconds }) =>
        overlaps(startSeconds, endSeconds, corner.seconds, far.seconds) &&
        overlaps(key - 0.5, key + 0.5, corner.key, far.key),
    )
    lasso.value = [corner, far]
    document.choose([...kept, ...caught])
  }
  return from.isTouch && !adds ? { tap } : { tap, drag }
}

function rulerGesture(session: Session, from: Press): Drag {
  const { view, transport } = session
  const timeAt = ({ x, isFree }: Press): number => session.snapped(view.secondsAt(x), isFree)
  const heldSeconds = timeAt(from)
  return {
    tap: () => transport.moveTo(heldSeconds),
    drag: (to) => {
      const [startSeconds, endSeconds] = [heldSeconds, timeAt(to)].sort((a, b) => a - b)
      if (endSeconds - startSeconds >= SHORTEST_LOOP_SECONDS) transport.setLoop({ startSeconds, endSeconds })
    },
  }
}

function forceGesture({ document, view }: Session, from: Press): Drag {
  const { notes, chosen } = document.selection.value
  const distanceOf = (note: Note): number => Math.abs(view.xOf(note.startSeconds) + 3 - from.x)
  const note = notesInView(notes, view)
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .at(0)
  if (!note || distanceOf(note) > 2 * EDGE_WIDTH[from.isTouch ? 'finger' : 'mouse']) return {}
  if (!chosen.has(note)) document.choose([note])
  const room = view.size.value.height - view.notesBottom.value - 2 * FORCE_MARGIN
  return {
    drag: ({ y }) => document.previewEdit((selection) => setForce(selection, (force) => force + (from.y - y) / room)),
  }
}

export function beginGesture(session: Session, press: Press): Drag {
  const { view } = session
  if (press.x < view.keysWidth) return {}
  if (press.y < NOTES_TOP) return rulerGesture(session, press)
  if (press.y > view.notesBottom.value) return forceGesture(session, press)
  const held = noteUnder(session, press)
  return held ? noteGesture(session, press, held.note, held.edge) : blankGesture(session, press)
}
