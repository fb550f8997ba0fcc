// The painting of the time line's lanes.
import type { Sheet } from '../shared/picture.js'
import type { NoteClip } from './clip.js'
import type { TimeView } from './time-view.js'

const TICK_SPACING_PIXELS = 80
const MARKED_HZ = [100, 1000, 10_000]

export function paintRuler(pen: CanvasRenderingContext2D, sheet: Sheet, view: TimeView): void {
  const roughSeconds = (view.seconds * TICK_SPACING_PIXELS) / sheet.width
  const decade = 10 ** Math.floor(Math.log10(roughSeconds))
  const stepSeconds = decade * ([1, 2, 5].find((step) => step * decade >= roughSeconds) ?? 10)
  const digits = Math.max(0, Math.ceil(-Math.log10(stepSeconds) - 1e-9))
  pen.font = sheet.font(0.8)
  pen.fillStyle = sheet.colour('dim')
  for (let tick = Math.ceil(view.fromSeconds / stepSeconds); tick * stepSeconds < view.toSeconds; tick++) {
    const x = Math.round(sheet.width * view.shareOf(tick * stepSeconds))
    const label = `${(tick * stepSeconds).toFixed(digits)} s`
    pen.fillRect(x, 0, 1, 6)
    if (x + 4 + pen.measureText(label).width < sheet.width) pen.fillText(label, x + 4, 15)
  }
}

/** @param peak The sample value that reaches the lane's edge. */
export function paintWaveform(
  pen: CanvasRenderingContext2D,
  sheet: Sheet,
  view: TimeView,
  clip: NoteClip,
  peak: number,
): void {
  const { width, height } = sheet
  const scale = (0.48 * height) / peak
  pen.fillStyle = sheet.colour(clip.side === 'recording' ? 'voice' : 'instrument')
  for (let x = 0; x < width; x++) {
    const extremes = clip.extremes(view.secondsAt(x / width), view.secondsAt((x + 1) / width))
    if (!extremes) continue
    const [lowest, highest] = extremes
    // Columns overlap, or seams would show where they do not fall on whole pixels.
    pen.fillRect(x - 0.5, height / 2 - scale * highest, 2, Math.max(1, scale * (highest - lowest)))
  }
}

export function paintSpectrogram(pen: CanvasRenderingContext2D, sheet: Sheet, view: TimeView, clip: NoteClip): void {
  const { width, height } = sheet
  const [left, right] = [clip.fromSeconds, clip.toSeconds].map((seconds) => width * view.shareOf(seconds))
  pen.imageSmoothingQuality = 'high'
  pen.drawImage(clip.spectrogram, left, 0, right - left, height)
}

export function paintFrequencies(pen: CanvasRenderingContext2D, sheet: Sheet, { lowestHz, highestHz }: NoteClip): void {
  pen.font = sheet.font(0.8)
  pen.textAlign = 'right'
  pen.textBaseline = 'middle'
  pen.fillStyle = sheet.colour('dim')
  for (const hz of MARKED_HZ) {
    const y = (sheet.height * Math.log(highestHz / hz)) / Math.log(highestHz / lowestHz)
    if (y > sheet.height - 6) continue
    pen.fillText(hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`, sheet.width - 8, Math.max(6, y))
    pen.fillRect(sheet.width - 5, y, 5, 1)
  }
}
