import { median, mix, share } from '../../dsp/math.js'
import { setAttribute } from '../shared/dom.js'
import { Surface } from '../shared/surface.js'
import type { History } from './history.js'

interface Formants {
  f1Hz: number
  f2Hz: number
}

/** Landmarks in round figures, between a man's vowels and a woman's, in order round the chart. */
const VOWELS: readonly (Formants & { name: string })[] = [
  { name: 'ee', f1Hz: 300, f2Hz: 2450 },
  { name: 'eh', f1Hz: 530, f2Hz: 1950 },
  { name: 'ah', f1Hz: 780, f2Hz: 1250 },
  { name: 'oh', f1Hz: 520, f2Hz: 880 },
  { name: 'oo', f1Hz: 320, f2Hz: 820 },
]
/** As phoneticians draw it: the mouth opens downward, and the tongue moves back to the right. */
const TOP_LEFT: Formants = { f1Hz: 240, f2Hz: 3000 }
const BOTTOM_RIGHT: Formants = { f1Hz: 980, f2Hz: 660 }
const TRAIL_SECONDS = 0.7
const DOT_SECONDS = 0.06
const DOT_REM = 1.3

/** The first two formants as a dot with a fading trail, among five vowels. */
export class VowelPlane {
  private readonly surface: Surface
  private vowel?: string

  constructor(
    canvas: HTMLCanvasElement,
    private readonly history: History,
  ) {
    this.surface = new Surface(canvas, (pen) => this.paint(pen))
  }

  show(): void {
    const present = this.present()
    const distance = (to: Formants, from: Formants): number =>
      Math.hypot(Math.log(to.f1Hz / from.f1Hz), Math.log(to.f2Hz / from.f2Hz))
    this.vowel = present && VOWELS.toSorted((a, b) => distance(a, present) - distance(b, present))[0].name
    if (this.vowel) setAttribute(this.surface.canvas, 'aria-label', `Nearest vowel: ${this.vowel}`)
    this.surface.repaint()
  }

  private sung(seconds: number): (Formants & { timeSeconds: number })[] {
    return this.history.last(seconds).filter(({ pitchHz, f1Hz, f2Hz }) => pitchHz > 0 && f1Hz > 0 && f2Hz > 0)
  }

  private present(): Formants | undefined {
    const sung = this.sung(DOT_SECONDS)
    if (sung.length === 0) return undefined
    return { f1Hz: median(sung.map(({ f1Hz }) => f1Hz)), f2Hz: median(sung.map(({ f2Hz }) => f2Hz)) }
  }

  private pointOf(formants: Formants): [x: number, y: number] {
    const edge = DOT_REM * this.surface.rem
    const along = (name: keyof Formants, pixels: number): number =>
      mix(edge, pixels - edge, share(Math.log(formants[name]), Math.log(TOP_LEFT[name]), Math.log(BOTTOM_RIGHT[name])))
    return [along('f2Hz', this.surface.width), along('f1Hz', this.surface.height)]
  }

  private paint(pen: CanvasRenderingContext2D): void {
    const { surface } = this
    pen.beginPath()
    for (const vowel of VOWELS) pen.lineTo(...this.pointOf(vowel))
    pen.fillStyle = surface.colour('raised')
    pen.fill()

    pen.fillStyle = surface.colour('voice')
    for (const reading of this.sung(TRAIL_SECONDS)) {
      pen.globalAlpha = 0.3 * Math.max(0, 1 - (this.history.nowSeconds - reading.timeSeconds) / TRAIL_SECONDS)
      this.paintDot(pen, reading, DOT_REM / 3)
    }
    pen.globalAlpha = 1
    const present = this.present()
    if (present) this.paintDot(pen, present, DOT_REM)

    pen.font = surface.font(1.4)
    pen.textAlign = 'center'
    pen.textBaseline = 'middle'
    pen.strokeStyle = surface.colour('panel')
    pen.lineWidth = 4
    pen.lineJoin = 'round'
    for (const vowel of VOWELS) {
      pen.fillStyle = surface.colour(vowel.name === this.vowel ? 'text' : 'dim')
      pen.strokeText(vowel.name, ...this.pointOf(vowel))
      pen.fillText(vowel.name, ...this.pointOf(vowel))
    }
  }

  private paintDot(pen: CanvasRenderingContext2D, formants: Formants, radiusRem: number): void {
    pen.beginPath()
    pen.arc(...this.pointOf(formants), radiusRem * this.surface.rem, 0, 2 * Math.PI)
    pen.fill()
  }
}
