// Draws the piano roll: the rows and bar lines, and the strips around the notes.
import { drumName } from '../../../drums/names.js'
import { FRAMES_PER_PEAK } from '../../../formats/project-audio.js'
import type { Project } from '../../../formats/project-model.js'
import { WHITE_KEYS, isAllowed } from '../../../music/scale.js'
import { HIGHEST_KEY } from '../../../score/edit.js'
import { notesOfSignature } from '../../../score/key.js'
import { barBeats } from '../../../score/notes.js'
import { beatAt, secondsAt } from '../../../score/tempo.js'
import type { Sheet } from '../../shared/picture.js'
import type { Session } from '../session.js'
import type { Waveform } from '../sound/recorder.js'
import { barAt, keyLabelIn } from '../wording.js'
import { notesInView, paintNotes } from './paint-notes.js'
import { NOTES_TOP, RULER_HEIGHT, type RollView } from './view.js'

type Pen = CanvasRenderingContext2D

/** In pixels. Closer lines and numbers are thinned out. */
const CLOSEST_LINES = 9
const CLOSEST_NUMBERS = 44
const PEAK_WIDTH = 2
/** The room above and below the force strip's tallest stem. */
export const FORCE_MARGIN = 6

function keysInView(view: RollView): number[] {
  const lowest = Math.max(0, Math.round(view.keyAt(view.notesBottom.value)))
  const highest = Math.min(HIGHEST_KEY, Math.round(view.keyAt(NOTES_TOP)))
  return Array.from({ length: Math.max(0, highest - lowest + 1) }, (_, index) => lowest + index)
}

/** The rows of the project's key are light, and the others dark. Drums alternate. */
function paintRows(pen: Pen, { width, colour }: Sheet, view: RollView, { keySignature }: Project): void {
  const scale = notesOfSignature(keySignature?.sharps ?? 0)
  const height = view.rowHeight.value
  pen.fillStyle = colour('raised')
  pen.globalAlpha = 0.6
  for (const key of keysInView(view)) {
    const isLight = view.showsDrums.value ? key % 2 === 0 : isAllowed(key, scale)
    if (isLight) pen.fillRect(view.keysWidth, Math.round(view.yOf(key) - height / 2), width, height - 1)
  }
  pen.globalAlpha = 1
}

function paintBars(pen: Pen, { width, colour, font }: Sheet, { document, view, grid }: Session): void {
  const project = document.project.value
  const [from, to] = [Math.max(0, view.secondsAt(view.keysWidth)), view.secondsAt(width)]
  const rule = (seconds: number, top: number): void =>
    pen.fillRect(Math.round(view.xOf(seconds)), top, 1, view.notesBottom.value - top)
  const [firstLine, lastLine] = [grid.value.lineBefore(from), grid.value.lineBefore(to)]
  pen.fillStyle = colour('line')
  if (lastLine - firstLine < width / CLOSEST_LINES) {
    for (let line = firstLine + 1; line <= lastLine; line++) rule(grid.value.secondsOf(line), NOTES_TOP)
  }
  const beats = barBeats(project.meter)
  const [first, last] = [from, to].map((seconds) => beatAt(project.tempo, seconds) / beats)
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(((last - first) * CLOSEST_NUMBERS) / width)))
  pen.font = font(0.75)
  for (let bar = stride * Math.floor(first / stride); bar <= last; bar += stride) {
    const seconds = secondsAt(project.tempo, bar * beats)
    pen.fillStyle = colour('edge')
    rule(seconds, RULER_HEIGHT / 4)
    pen.fillStyle = colour('dim')
    pen.fillText(String(barAt(project, bar * beats)), view.xOf(seconds) + 5, RULER_HEIGHT / 2 + 1)
  }
}

function paintWaveform(pen: Pen, { width }: Sheet, view: RollView, waveform: Waveform): void {
  const { startSeconds, sampleRateHz, peaks } = waveform
  const left = view.xOf(startSeconds)
  const peaksPerColumn = (PEAK_WIDTH * sampleRateHz) / FRAMES_PER_PEAK / view.pixelsPerSecond.value
  const room = NOTES_TOP - RULER_HEIGHT - 6
  const middle = (NOTES_TOP + RULER_HEIGHT) / 2
  const end = Math.min(peaks.length / peaksPerColumn, (width - left) / PEAK_WIDTH)
  for (let column = Math.max(0, Math.floor((view.keysWidth - left) / PEAK_WIDTH)); column < end; column++) {
    let peak = 0
    const until = Math.min(peaks.length, (column + 1) * peaksPerColumn)
    for (let index = Math.floor(column * peaksPerColumn); index < until; index++) peak = Math.max(peak, peaks[index])
    // The root shows soft singing without hiding the difference from loud.
    const height = Math.max(1, room * Math.sqrt(Math.min(1, peak)))
    pen.fillRect(Math.round(left) + column * PEAK_WIDTH, middle - height / 2, PEAK_WIDTH, height)
  }
}

function paintWaveforms(pen: Pen, sheet: Sheet, { document, view, recorder }: Session): void {
  const [{ backing }, voice] = [document.project.value, document.track.value?.voice]
  const sung = recorder.waveform.value
  const layers = [
    [backing && { ...backing, ...backing.audio }, 'line'],
    [voice && { ...voice, ...voice.audio }, sung ? 'edge' : 'voice'],
    [sung, 'alarm'],
  ] as const
  for (const [waveform, name] of layers) {
    pen.fillStyle = sheet.colour(name)
    if (waveform) paintWaveform(pen, sheet, view, waveform)
  }
}

function paintForces(pen: Pen, { height, colour }: Sheet, { document, view }: Session): void {
  const { notes, chosen } = document.selection.value
  const room = height - view.notesBottom.value - 2 * FORCE_MARGIN
  if (room <= 0) return
  for (const note of notesInView(notes, view)) {
    const [x, y] = [Math.round(view.xOf(note.startSeconds)), height - FORCE_MARGIN - room * note.force]
    pen.fillStyle = colour(chosen.has(note) ? 'text' : 'instrument')
    pen.fillRect(x, y, 2, room * note.force)
    pen.fillRect(x, y, Math.min(9, view.xOf(note.endSeconds) - x), 3)
  }
}

function paintKeys(pen: Pen, { colour, font }: Sheet, view: RollView, project: Project): void {
  const height = view.rowHeight.value
  const isDrums = view.showsDrums.value
  pen.textAlign = 'right'
  pen.font = font(0.7)
  for (const key of keysInView(view)) {
    const isWhite = isDrums ? drumName(key) !== undefined : isAllowed(key, WHITE_KEYS)
    pen.fillStyle = colour(isWhite ? 'line' : 'night')
    pen.fillRect(0, Math.round(view.yOf(key) - height / 2), view.keysWidth - 2, height - 1)
    pen.fillStyle = colour(key % 12 === 0 && !isDrums ? 'text' : isWhite ? 'dim' : 'edge')
    pen.fillText(keyLabelIn(project, key, isDrums), view.keysWidth - 8, view.yOf(key))
  }
}

function paintLoop(pen: Pen, { colour }: Sheet, { transport, view }: Session): void {
  const loop = transport.loop.value
  if (!loop) return
  const [x, width] = [view.xOf(loop.startSeconds), view.xOf(loop.endSeconds) - view.xOf(loop.startSeconds)]
  pen.fillStyle = colour('good')
  pen.fillRect(x, 0, width, 4)
  pen.globalAlpha = 0.08
  pen.fillRect(x, 0, width, view.notesBottom.value)
  pen.globalAlpha = 1
}

export function paintRoll(pen: Pen, sheet: Sheet, session: Session): void {
  const { width, height, colour, font } = sheet
  const { view, document, lasso } = session
  const [project, bottom] = [document.project.value, view.notesBottom.value]
  const within = (x: number, top: number, until: number, paint: () => void): void => {
    pen.save()
    pen.beginPath()
    pen.rect(x, top, width, until - top)
    pen.clip()
    paint()
    pen.restore()
  }
  pen.textBaseline = 'middle'
  within(0, NOTES_TOP, bottom, () => {
    paintRows(pen, sheet, view, project)
    paintKeys(pen, sheet, view, project)
  })
  within(view.keysWidth, 0, height, () => {
    paintLoop(pen, sheet, session)
    paintBars(pen, sheet, session)
    paintWaveforms(pen, sheet, session)
    paintForces(pen, sheet, session)
  })
  within(view.keysWidth, NOTES_TOP, bottom, () => {
    paintNotes(pen, sheet, session)
    if (!lasso.value) return
    const [[x, y], [farX, farY]] = lasso.value.map(({ seconds, key }) => [view.xOf(seconds), view.yOf(key)])
    pen.strokeStyle = colour('text')
    pen.lineWidth = 1
    pen.setLineDash([4, 4])
    pen.strokeRect(x, y, farX - x, farY - y)
  })
  pen.fillStyle = colour('line')
  for (const y of [RULER_HEIGHT, NOTES_TOP, bottom]) pen.fillRect(0, y, width, 1)
  pen.fillStyle = colour('dim')
  pen.font = font(0.7)
  pen.fillText('Bar', 8, RULER_HEIGHT / 2 + 1)
  pen.fillText('Voice', 8, (RULER_HEIGHT + NOTES_TOP) / 2)
  if (bottom < height) pen.fillText('Force', 8, (bottom + height) / 2)
}
