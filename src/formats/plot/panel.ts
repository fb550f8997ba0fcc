import { mix, share } from '../../dsp/math.js'
import { SILENCE_DB, keyToHz } from '../../dsp/units.js'
import { Axis, type Scale, isBlackKey } from './axis.js'
import type { Area, Canvas, Rgb } from './canvas.js'
import { textWidth } from './font.js'
import type { Spectrogram } from './spectrogram.js'
import type { Trace } from './trace.js'

/** A note on a piano roll: one unit high, centred on `value`. `strength`, 0 to 1, shades it. */
export interface Box {
  startSeconds: number
  endSeconds: number
  value: number
  strength?: number
}

/** One strip of a figure. Its layers are drawn in the order that they stand here. */
export interface Panel {
  /** What the vertical axis shows, with its unit: 'Frequency (Hz)'. */
  label: string
  scale?: Scale
  /** By default the range of the curves and boxes, or for a spectrogram up to 5 kHz. */
  range?: readonly [lowest: number, highest: number]
  /** In pixels. */
  height?: number
  /** Its frequencies lie on the vertical axis, in Hz, or as keys on a 'keys' scale. */
  spectrogram?: Spectrogram
  boxes?: { label: string; items: readonly Box[] }
  /** Upright lines, as for onsets or beats. */
  marks?: { label: string; timesSeconds: readonly number[] }
  curves?: readonly { label: string; trace: Trace }[]
}

export const COLOURS = {
  page: 0x14161c, panel: 0x07080c, text: 0xe4e7ee, faint: 0x9aa1b2, box: 0xf5a742, mark: 0xc9cfdd,
}
/** Cool and light, so that they stand out from the warm spectrogram and from one another. */
const CURVE_COLOURS = [0x3fe0ff, 0x8dff70, 0xffffff, 0xff8ad8, 0x8f9dff, 0xffe45c]
const HEAT_COLOURS = [0x07080c, 0x241247, 0x63206b, 0xab3459, 0xe8683a, 0xfbc47a]
const HEAT_RANGE_DB = 80
const SPECTROGRAM_RANGE_HZ = { linear: [0, 5000], log: [40, 8000], keys: [36, 96] } as const
const SWATCH_WIDTH = 16

/** 256 colours, from nothing to the peak. */
const HEAT = Array.from({ length: 256 }, (_, step) => {
  const position = (step / 256) * (HEAT_COLOURS.length - 1)
  const [below, above] = HEAT_COLOURS.slice(Math.floor(position))
  const part = (shift: number): number =>
    Math.round(mix((below >> shift) & 255, (above >> shift) & 255, position % 1)) << shift
  return part(16) | part(8) | part(0)
})

export function heightOf({ height, spectrogram, boxes }: Panel): number {
  return Math.round(height ?? ((spectrogram ?? boxes) ? 320 : 130))
}

function rangeOf({ range, scale = 'linear', spectrogram, boxes, curves = [] }: Panel): readonly [number, number] {
  if (range && range[0] < range[1]) return range
  if (spectrogram && !boxes) return SPECTROGRAM_RANGE_HZ[scale]
  // On a piano roll the notes set the range, so that a stray pitch does not squeeze them.
  const values = boxes?.items.length
    ? boxes.items.map(({ value }) => value)
    : curves.flatMap(({ trace }) => [...trace.lows.subarray(0, trace.length), ...trace.highs.subarray(0, trace.length)])
  const shown = values.filter((value) => (scale === 'log' ? value > 0 : Number.isFinite(value)))
  if (shown.length === 0) return scale === 'linear' ? [0, 1] : SPECTROGRAM_RANGE_HZ[scale]
  const [lowest, highest] = [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))]
  if (scale === 'log') return [lowest / 1.1, highest * 1.1]
  const margin = scale === 'keys' ? 2.5 : 0.05 * (highest - lowest || 1)
  return [lowest - margin, highest + margin]
}

function drawSpectrogram(
  canvas: Canvas, area: Area, time: Axis, hzAt: (y: number) => number, spectrogram: Spectrogram,
): void {
  const edgesHz = Array.from({ length: area.height + 1 }, (_, row) => hzAt(area.top + row - 0.5))
  const floorDb = Math.max(SILENCE_DB, spectrogram.peakDb - HEAT_RANGE_DB)
  for (let x = area.left; x < area.left + area.width; x++) {
    const timeSeconds = time.valueAt(x)
    for (let row = 0; row < area.height; row++) {
      const levelDb = spectrogram.levelDb(timeSeconds, edgesHz[row + 1], edgesHz[row])
      const heat = share(levelDb, floorDb, floorDb + HEAT_RANGE_DB)
      canvas.blend(x, area.top + row, HEAT[Math.floor(255 * heat)])
    }
  }
}

function drawBoxes(canvas: Canvas, time: Axis, values: Axis, boxes: readonly Box[]): void {
  for (const { startSeconds, endSeconds, value, strength = 1 } of boxes) {
    const [left, top] = [time.pixelOf(startSeconds), values.pixelOf(value + 0.5)]
    const box = { left, top, width: time.pixelOf(endSeconds) - left - 1, height: values.pixelOf(value - 0.5) - top }
    canvas.fill(box, COLOURS.box, mix(0.25, 0.85, strength))
    canvas.fill({ ...box, width: Math.min(2, box.width) }, COLOURS.box)
  }
}

function drawTrace(canvas: Canvas, time: Axis, values: Axis, trace: Trace, colour: Rgb, width: number): void {
  let lastX = NaN, lastY = NaN
  for (let index = 0; index < trace.length; index++) {
    const x = time.pixelOf(trace.timesSeconds[index])
    const [lowY, highY] = [values.pixelOf(trace.lows[index]), values.pixelOf(trace.highs[index])]
    const y = (lowY + highY) / 2
    if (Number.isFinite(y)) canvas.line(x, lowY, x, highY, colour, width)
    if (Number.isFinite(y + lastY)) canvas.line(lastX, lastY, x, y, colour, width)
    lastX = x
    lastY = y
  }
}

/** Above the panel: its label on the left, and what each colour means on the right. */
function drawLegend(canvas: Canvas, area: Area, { label, spectrogram, boxes, marks, curves = [] }: Panel): void {
  const y = area.top - 13
  const entries = [
    ...(spectrogram ? [{ label: `level, over ${HEAT_RANGE_DB} dB`, colours: HEAT }] : []),
    ...(boxes ? [{ label: boxes.label, colours: [COLOURS.box] }] : []),
    ...(marks ? [{ label: marks.label, colours: [COLOURS.mark] }] : []),
    ...curves.map(({ label }, index) => ({ label, colours: [CURVE_COLOURS[index % CURVE_COLOURS.length]] })),
  ]
  canvas.text(label, area.left, y, COLOURS.text)
  let right = area.left + area.width
  for (const { label, colours } of entries.reverse()) {
    canvas.text(label, right, y, COLOURS.faint, 1)
    const width = SWATCH_WIDTH * (colours.length > 1 ? 3 : 1)
    const left = right - textWidth(label) - 6 - width
    for (let x = 0; x < width; x++) {
      canvas.fill(
        { left: left + x, top: y - 2, width: 1, height: 6 }, colours[Math.floor((x / width) * colours.length)],
      )
    }
    right = left - 20
  }
}

export function drawPanel(canvas: Canvas, area: Area, time: Axis, gridSeconds: number[], panel: Panel): void {
  const { scale, spectrogram, boxes, marks, curves = [] } = panel
  const values = new Axis(...rangeOf(panel), area.top + area.height - 1, area.top, scale)
  const ticks = values.ticks(scale === 'keys' ? 14 : 26)
  const upright = (seconds: number): Area => ({ ...area, left: time.pixelOf(seconds), width: 1 })
  const hzAt = (y: number): number => (scale === 'keys' ? keyToHz(values.valueAt(y)) : values.valueAt(y))
  canvas.within(area, () => {
    canvas.fill(area, COLOURS.panel)
    if (spectrogram) drawSpectrogram(canvas, area, time, hzAt, spectrogram)
    for (let key = Math.round(values.from); scale === 'keys' && key <= values.to + 0.5; key++) {
      const top = values.pixelOf(key + 0.5)
      if (!isBlackKey(key)) {
        canvas.fill({ ...area, top, height: values.pixelOf(key - 0.5) - top - 1 }, COLOURS.text, 0.07)
      }
    }
    for (const { value } of scale === 'keys' ? [] : ticks) {
      canvas.fill({ ...area, top: values.pixelOf(value), height: 1 }, COLOURS.text, 0.1)
    }
    for (const seconds of gridSeconds) canvas.fill(upright(seconds), COLOURS.text, 0.1)
    drawBoxes(canvas, time, values, boxes?.items ?? [])
    for (const x of new Set(marks?.timesSeconds.map((seconds) => Math.round(time.pixelOf(seconds))))) {
      canvas.fill({ ...area, left: x, width: 1 }, COLOURS.mark, 0.45)
    }
    for (const [index, { trace }] of curves.entries()) {
      if (spectrogram ?? boxes) drawTrace(canvas, time, values, trace, COLOURS.panel, 3)
      drawTrace(canvas, time, values, trace, CURVE_COLOURS[index % CURVE_COLOURS.length], 1.4)
    }
  })
  for (const { value, text } of ticks) canvas.text(text, area.left - 6, values.pixelOf(value), COLOURS.faint, 1)
  drawLegend(canvas, area, panel)
}
