type Paint = (pen: CanvasRenderingContext2D, surface: Surface) => void

/** A canvas that fills its box with sharp pixels, and is painted at most once a screen refresh. */
export class Surface {
  /** In CSS pixels, as is all drawing. */
  width = 0
  height = 0
  /** The page's text size, which grows with the screen. */
  rem = 16
  private readonly pen: CanvasRenderingContext2D
  private readonly colours = new Map<string, string>()
  private isDue = false

  constructor(readonly canvas: HTMLCanvasElement, private readonly paint: Paint) {
    this.pen = canvas.getContext('2d') as CanvasRenderingContext2D
    new ResizeObserver(([{ contentRect }]) => this.resize(contentRect.width, contentRect.height)).observe(canvas)
  }

  /** The theme's custom property `--name`. */
  colour(name: string): string {
    const colour = this.colours.get(name) ?? getComputedStyle(this.canvas).getPropertyValue(`--${name}`)
    this.colours.set(name, colour)
    return colour
  }

  font(sizeRem: number): string {
    return `600 ${sizeRem * this.rem}px system-ui, sans-serif`
  }

  repaint(): void {
    if (this.isDue) return
    this.isDue = true
    requestAnimationFrame(() => {
      this.isDue = false
      this.paintNow()
    })
  }

  private resize(width: number, height: number): void {
    this.width = width
    this.height = height
    this.rem = parseFloat(getComputedStyle(document.documentElement).fontSize)
    this.canvas.width = Math.round(width * devicePixelRatio)
    this.canvas.height = Math.round(height * devicePixelRatio)
    this.pen.scale(devicePixelRatio, devicePixelRatio)
    this.paintNow()
  }

  private paintNow(): void {
    if (this.width === 0 || this.height === 0) return
    this.pen.save()
    this.pen.clearRect(0, 0, this.width, this.height)
    this.paint(this.pen, this)
    this.pen.restore()
  }
}
