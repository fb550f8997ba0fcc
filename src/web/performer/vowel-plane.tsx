import { useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { median, mix, share } from '../../dsp/math.js'
import type { Reading } from '../../stage/messages.js'
import { Picture, type Sheet } from '../shared/picture.js'
import type { ReadingHistory } from './history.js'
import type { ModelProps } from './model.js'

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
const DOT_REM = 1

function sungIn(history: ReadingHistory, seconds: number): Reading[] {
  return history.last(seconds).filter(({ pitchHz, f1Hz, f2Hz }) => pitchHz > 0 && f1Hz > 0 && f2Hz > 0)
}

function presentFormants(history: ReadingHistory): Formants | undefined {
  const sung = sungIn(history, DOT_SECONDS)
  if (sung.length === 0) return undefined
  return { f1Hz: median(sung.map(({ f1Hz }) => f1Hz)), f2Hz: median(sung.map(({ f2Hz }) => f2Hz)) }
}

function nearestVowel(to: Formants | undefined): string | undefined {
  if (!to) return undefined
  const distance = ({ f1Hz, f2Hz }: Formants): number => Math.hypot(Math.log(f1Hz / to.f1Hz), Math.log(f2Hz / to.f2Hz))
  return VOWELS.toSorted((a, b) => distance(a) - distance(b))[0].name
}

function pointOf(formants: Formants, { width, height, rem }: Sheet): [x: number, y: number] {
  const edge = DOT_REM * rem
  const along = (name: keyof Formants, pixels: number): number =>
    mix(edge, pixels - edge, share(Math.log(formants[name]), Math.log(TOP_LEFT[name]), Math.log(BOTTOM_RIGHT[name])))
  return [along('f2Hz', width), along('f1Hz', height)]
}

function paintVowels(pen: CanvasRenderingContext2D, sheet: Sheet, history: ReadingHistory): void {
  const paintDot = (formants: Formants, radiusRem: number, opacity: number): void => {
    pen.globalAlpha = opacity
    pen.beginPath()
    pen.arc(...pointOf(formants, sheet), radiusRem * sheet.rem, 0, 2 * Math.PI)
    pen.fill()
    pen.globalAlpha = 1
  }
  pen.beginPath()
  for (const vowel of VOWELS) pen.lineTo(...pointOf(vowel, sheet))
  pen.fillStyle = sheet.colour('panel')
  pen.fill()

  const present = presentFormants(history)
  pen.fillStyle = sheet.colour('voice')
  for (const reading of sungIn(history, TRAIL_SECONDS)) {
    paintDot(reading, DOT_REM / 3, 0.3 * Math.max(0, 1 - (history.nowSeconds - reading.timeSeconds) / TRAIL_SECONDS))
  }
  if (present) paintDot(present, DOT_REM, 1)

  pen.font = sheet.font(1.2)
  pen.textAlign = 'center'
  pen.textBaseline = 'middle'
  pen.strokeStyle = sheet.colour('night')
  pen.lineWidth = 4
  pen.lineJoin = 'round'
  for (const vowel of VOWELS) {
    pen.fillStyle = sheet.colour(vowel.name === nearestVowel(present) ? 'text' : 'dim')
    pen.strokeText(vowel.name, ...pointOf(vowel, sheet))
    pen.fillText(vowel.name, ...pointOf(vowel, sheet))
  }
}

/** The first two formants as a dot with a fading trail, among five vowels. */
export function VowelPlane({ model }: ModelProps): JSX.Element {
  const vowel = useComputed(() => nearestVowel(presentFormants(model.history.value))).value
  return (
    <section class="vowel">
      <h2>Vowel</h2>
      <div class="picture">
        <Picture paint={(pen, sheet) => paintVowels(pen, sheet, model.history.value)} role="img"
          aria-label={vowel ? `Nearest vowel: ${vowel}` : 'No vowel'} />
      </div>
    </section>
  )
}
