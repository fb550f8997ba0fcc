// Pictures of panels stacked over one time axis.
import { Axis } from './axis.js'
import { Canvas } from './canvas.js'
import { COLOURS, type Panel, drawPanel, heightOf } from './panel.js'

export type { Box, Panel } from './panel.js'
export { Spectrogram } from './spectrogram.js'
export { Trace } from './trace.js'

export interface Figure {
  title: string
  panels: readonly Panel[]
  /** By default, to the end of the longest thing shown. */
  durationSeconds?: number
}

// In pixels.
const WIDTH = 1400
const MARGINS = { left: 72, right: 24, top: 34, bottom: 48 }
const LEGEND_HEIGHT = 34
const TIME_TICK_SPACING = 70
/** Longer figures count in minutes and seconds. */
const LONGEST_IN_SECONDS = 120

function endOf({ spectrogram, boxes, curves = [] }: Panel): number {
  const lastBoxSeconds = (boxes?.items ?? []).reduce((latest, box) => Math.max(latest, box.endSeconds), 0)
  return Math.max(spectrogram?.endSeconds ?? 0, lastBoxSeconds, ...curves.map(({ trace }) => trace.endSeconds))
}

/** The figure as a PNG file. */
export function encodeFigure({ title, panels, durationSeconds = Math.max(...panels.map(endOf)) }: Figure): Uint8Array {
  const height = panels.reduce((sum, panel) => sum + LEGEND_HEIGHT + heightOf(panel), MARGINS.top + MARGINS.bottom)
  const canvas = new Canvas(WIDTH, height, COLOURS.page)
  const [left, width] = [MARGINS.left, WIDTH - MARGINS.left - MARGINS.right]
  const time = new Axis(0, durationSeconds > 0 ? durationSeconds : 1, left, left + width - 1)
  const long = durationSeconds > LONGEST_IN_SECONDS
  const ticks = long ? time.clockTicks(TIME_TICK_SPACING) : time.ticks(TIME_TICK_SPACING)
  canvas.text(title, WIDTH / 2, MARGINS.top / 2 + 3, COLOURS.text, 0.5)
  let bottom = MARGINS.top
  for (const panel of panels) {
    const area = { left, width, top: bottom + LEGEND_HEIGHT, height: heightOf(panel) }
    drawPanel(canvas, area, time, ticks.map(({ value }) => value), panel)
    bottom = area.top + area.height
  }
  for (const { value, text } of ticks) canvas.text(text, time.pixelOf(value), bottom + 13, COLOURS.faint, 0.5)
  canvas.text(long ? 'Time (min:s)' : 'Time (s)', left + width / 2, bottom + 33, COLOURS.text, 0.5)
  return canvas.toPng()
}
