import { encode } from 'fast-png'
import { clamp } from '../../dsp/math.js'
import { CAPITAL_HEIGHT, glyphsOf, textWidth } from './font.js'

/** As 0xRRGGBB. */
export type Rgb = number

export interface Area {
  left: number
  top: number
  width: number
  height: number
}

const TEXT_STROKE_WIDTH = 1.25

/** Pixels, with smooth lines and text. A whole coordinate is the centre of a pixel. */
export class Canvas {
  private readonly pixels: Uint8Array
  private limit: Area

  constructor(readonly width: number, readonly height: number, background: Rgb) {
    this.pixels = new Uint8Array(3 * width * height)
    this.limit = { left: 0, top: 0, width, height }
    this.fill(this.limit, background)
  }

  /** Runs `draw` with everything outside the area protected. */
  within(area: Area, draw: () => void): void {
    const before = this.limit
    this.limit = area
    draw()
    this.limit = before
  }

  blend(x: number, y: number, colour: Rgb, opacity = 1): void {
    for (let part = 0, at = 3 * (y * this.width + x); part < 3; part++, at++) {
      this.pixels[at] += Math.round(opacity * (((colour >> (16 - 8 * part)) & 255) - this.pixels[at]))
    }
  }

  fill({ left, top, width, height }: Area, colour: Rgb, opacity = 1): void {
    const [right, bottom] = [left + Math.max(1, width) - 1, top + Math.max(1, height) - 1]
    const paint = (x: number, y: number): void => this.blend(x, y, colour, opacity)
    this.visit(Math.round(left), Math.round(top), Math.round(right), Math.round(bottom), paint)
  }

  line(fromX: number, fromY: number, toX: number, toY: number, colour: Rgb, width: number): void {
    const [runX, runY] = [toX - fromX, toY - fromY]
    const reach = width / 2 + 0.5
    const [left, right] = [Math.ceil(Math.min(fromX, toX) - reach), Math.max(fromX, toX) + reach]
    const [top, bottom] = [Math.ceil(Math.min(fromY, toY) - reach), Math.max(fromY, toY) + reach]
    this.visit(left, top, right, bottom, (x, y) => {
      const along = clamp(((x - fromX) * runX + (y - fromY) * runY) / (runX ** 2 + runY ** 2) || 0, 0, 1)
      const cover = reach - Math.sqrt((x - fromX - along * runX) ** 2 + (y - fromY - along * runY) ** 2)
      if (cover > 0) this.blend(x, y, colour, Math.min(1, cover))
    })
  }

  /** @param anchor Which part of the text lies at `x`: 0 its start, 0.5 its middle, 1 its end. */
  text(text: string, x: number, middleY: number, colour: Rgb, anchor = 0): void {
    let left = Math.round(x - anchor * textWidth(text))
    const top = Math.round(middleY - CAPITAL_HEIGHT / 2)
    for (const { strokes, width } of glyphsOf(text)) {
      for (const points of strokes) {
        for (let index = 1; index < points.length; index++) {
          const [[fromX, fromY], [toX, toY]] = [points[index - 1], points[index]]
          const dot = fromX === toX && fromY === toY
          this.line(left + fromX, top + fromY, left + toX, top + toY, colour, TEXT_STROKE_WIDTH * (dot ? 1.4 : 1))
        }
      }
      left += width
    }
  }

  toPng(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.pixels, channels: 3 })
  }

  private visit(left: number, top: number, right: number, bottom: number, paint: (x: number, y: number) => void): void {
    const { limit } = this
    const lastX = Math.min(right, limit.left + limit.width - 1)
    const lastY = Math.min(bottom, limit.top + limit.height - 1)
    for (let y = Math.max(top, limit.top); y <= lastY; y++) {
      for (let x = Math.max(left, limit.left); x <= lastX; x++) paint(x, y)
    }
  }
}
