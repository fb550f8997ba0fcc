// Draws what is between the piano roll's strips. The cost goes with the window, however long the project is.
import type { Voice } from '../../../formats/project-model.js'
import { placeOf } from '../../../score/curve.js'
import { lengthSeconds } from '../../../score/notes.js'
import type { Note } from '../../../score/score.js'
import type { Sheet } from '../../shared/picture.js'
import type { Session } from '../session.js'
import { keyLabelIn } from '../wording.js'
import type { RollView } from './view.js'

type Pen = CanvasRenderingContext2D

/** In pixels. A narrower note shows neither its bend nor round corners. */
const DETAILED_WIDTH = 10
const LABELLED_WIDTH = 34
/** A wider step between two readings is a new note or a slip, and the line breaks there. */
const WIDEST_GLIDE_SEMITONES = 3
/** A written bend has few points, and a wide step that takes this long is meant. */
const QUICKEST_GLIDE_SECONDS = 0.03

export function notesInView(notes: readonly Note[], view: RollView): Note[] {
  const [from, to] = [view.secondsAt(view.keysWidth), view.secondsAt(view.size.value.width)]
  return notes.filter((note) => note.endSeconds >= from && note.startSeconds <= to)
}

function boxOf(note: Note, view: RollView): [x: number, y: number, width: number, height: number] {
  const height = view.rowHeight.value - 2
  const width = Math.max(2, lengthSeconds(note) * view.pixelsPerSecond.value - 1)
  return [view.xOf(note.startSeconds), view.yOf(note.key) - height / 2, width, height]
}

function paintSungPitch(pen: Pen, { width, colour }: Sheet, view: RollView, { startSeconds, pitch }: Voice): void {
  const rowWidth = pitch.stepSeconds * view.pixelsPerSecond.value
  const left = view.xOf(startSeconds + pitch.startSeconds)
  const stride = Math.max(1, Math.floor(1 / rowWidth))
  // Starting on a multiple of the stride keeps the line from shimmering as it scrolls.
  const first = stride * Math.max(0, Math.floor((view.keysWidth - left) / rowWidth / stride))
  const end = Math.min(pitch.keys.length, (width - left) / rowWidth + stride)
  const [bottom, rowHeight] = [view.yOf(0), view.rowHeight.value]
  pen.beginPath()
  for (let row = first, before = NaN; row < end; before = pitch.keys[row], row += stride) {
    const key = pitch.keys[row]
    if (Math.abs(key - before) < WIDEST_GLIDE_SEMITONES) pen.lineTo(left + row * rowWidth, bottom - key * rowHeight)
    else if (!Number.isNaN(key)) pen.moveTo(left + row * rowWidth, bottom - key * rowHeight)
  }
  pen.strokeStyle = colour('voice')
  pen.lineWidth = 2
  pen.stroke()
}

/** Adds a note's bend to the path. It lies under the sung pitch until the note is moved. */
export function traceBend(pen: Pick<Pen, 'moveTo' | 'lineTo'>, note: Note, view: RollView): void {
  const bend = note.curves.bendSemitones
  const [x, , width] = boxOf(note, view)
  if (!bend || width < DETAILED_WIDTH) return
  const stride = Math.max(1, Math.floor(bend.values.length / width))
  pen.moveTo(x, view.yOf(note.key + bend.values[0]))
  for (let index = stride; index < bend.values.length; index += stride) {
    const [place, semitones] = [placeOf(bend, index), bend.values[index]]
    const isSudden = (place - placeOf(bend, index - stride)) * lengthSeconds(note) < QUICKEST_GLIDE_SECONDS
    const isSlip = isSudden && Math.abs(semitones - bend.values[index - stride]) >= WIDEST_GLIDE_SEMITONES
    pen[isSlip ? 'moveTo' : 'lineTo'](x + place * width, view.yOf(note.key + semitones))
  }
}

export function paintNotes(pen: Pen, sheet: Sheet, { document, view }: Session): void {
  const { colour, font } = sheet
  const [project, track, { chosen }] = [document.project.value, document.track.value, document.selection.value]
  pen.fillStyle = colour('edge')
  pen.globalAlpha = 0.4
  for (const other of project.tracks) {
    if (other === track || Boolean(other.isDrums) !== view.showsDrums.value) continue
    for (const note of notesInView(other.notes, view)) pen.fillRect(...boxOf(note, view))
  }
  const notes = notesInView(track?.notes ?? [], view)
  for (const note of notes) {
    const box = boxOf(note, view)
    pen.fillStyle = colour(chosen.has(note) ? 'text' : 'instrument')
    pen.globalAlpha = chosen.has(note) ? 1 : 0.65 + 0.35 * note.force
    // A slurred note has a square start, as it has no attack of its own.
    const start = note.slurred ? 0 : 5
    pen.beginPath()
    pen.roundRect(...box, box[2] < DETAILED_WIDTH ? 0 : [start, 2, 2, start])
    pen.fill()
  }
  pen.globalAlpha = 1
  pen.lineJoin = pen.lineCap = 'round'
  pen.beginPath()
  for (const note of notes) traceBend(pen, note, view)
  // The dark casing keeps the line legible over gold, and the light core over the dark.
  for (const [name, lineWidth] of [['night', 3.5], ['instrument', 1.25]] as const) {
    pen.strokeStyle = colour(name)
    pen.lineWidth = lineWidth
    pen.stroke()
  }
  if (track?.isDrums) return
  if (track?.voice) paintSungPitch(pen, sheet, view, track.voice)
  pen.font = font(0.7)
  for (const note of notes) {
    const [x, y, width] = boxOf(note, view)
    if (width < LABELLED_WIDTH && !(chosen.size === 1 && chosen.has(note))) continue
    pen.fillStyle = colour(chosen.has(note) ? 'text' : 'dim')
    pen.fillText(keyLabelIn(project, note.key), x + 1, y - 7)
  }
}
