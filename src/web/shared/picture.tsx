import { effect } from '@preact/signals'
import type { CanvasHTMLAttributes, JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

/** The box that is being painted. Sizes are in CSS pixels, as is all drawing. */
export interface Sheet {
  width: number
  height: number
  /** The page's text size, which grows with the screen. */
  rem: number
  /** The theme's custom property `--name`. */
  colour: (name: string) => string
  font: (sizeRem: number) => string
}

export type Paint = (pen: CanvasRenderingContext2D, sheet: Sheet) => void

/** Paints a canvas at most once a screen refresh: when it is resized, asked to, or a signal that it read changes. */
class Painter {
  private readonly observer = new ResizeObserver(([{ contentRect }]) => this.resize(contentRect))
  private sheet?: Sheet
  private frame = 0
  private stopWatching?: () => void

  constructor(private readonly canvas: HTMLCanvasElement, private paint: Paint) {
    this.observer.observe(canvas)
    void document.fonts.ready.then(() => this.repaint())
  }

  repaint(paint = this.paint): void {
    this.paint = paint
    this.frame ||= requestAnimationFrame(() => this.paintNow())
  }

  close(): void {
    this.sheet = undefined
    this.observer.disconnect()
    this.stopWatching?.()
  }

  private resize({ width, height }: DOMRectReadOnly): void {
    const style = getComputedStyle(this.canvas)
    const { fontFamily } = style
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize)
    const colours: Record<string, string> = {}
    this.sheet = {
      width,
      height,
      rem,
      colour: (name) => (colours[name] ||= style.getPropertyValue(`--${name}`)),
      font: (sizeRem) => `600 ${sizeRem * rem}px ${fontFamily}`,
    }
    this.canvas.width = Math.round(width * devicePixelRatio)
    this.canvas.height = Math.round(height * devicePixelRatio)
    this.paintNow()
  }

  private paintNow(): void {
    const { canvas, sheet } = this
    cancelAnimationFrame(this.frame)
    this.frame = 0
    if (!sheet?.width || !sheet.height) return
    const pen = canvas.getContext('2d') as CanvasRenderingContext2D
    let isPainted = false
    this.stopWatching?.()
    // The effect's first run paints, and so learns which signals matter. Its second only books the next frame.
    this.stopWatching = effect(() => {
      if (isPainted) return this.repaint()
      isPainted = true
      pen.save()
      pen.scale(canvas.width / sheet.width, canvas.height / sheet.height)
      pen.clearRect(0, 0, sheet.width, sheet.height)
      this.paint(pen, sheet)
      pen.restore()
    })
  }
}

interface PictureProps extends Omit<CanvasHTMLAttributes<HTMLCanvasElement>, 'ref'> {
  /** Runs after each render, and whenever a signal that it reads changes. */
  paint: Paint
}

/** A sharp canvas that fills its parent, which must be positioned, as `.picture` is. */
export function Picture({ paint, ...attributes }: PictureProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null)
  const painter = useRef<Painter>(null)
  useLayoutEffect(() => {
    painter.current ??= new Painter(canvas.current as HTMLCanvasElement, paint)
    painter.current.repaint(paint)
  })
  useLayoutEffect(() => () => painter.current?.close(), [])
  return <canvas ref={canvas} {...attributes} />
}
