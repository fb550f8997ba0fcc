import type { JSX } from 'preact'
import { useMemo } from 'preact/hooks'
import { clamp, mix, quantile } from '../../dsp/math.js'
import { NO_NOTES, WHITE_KEYS, isAllowed } from '../../music/scale.js'
import type { Reading } from '../../stage/messages.js'
import { signed } from '../shared/format.js'
import { Picture, type Sheet } from '../shared/picture.js'
import { HISTORY_SECONDS } from './history.js'
import type { ModelProps, StageModel } from './model.js'

/** Room for a label that reads from a distance. */
const LANE_REM = 1.3
const LABEL_REM = 3.4
/** The view stays still until the phrase comes this near its edge, and widens for a phrase that does not fit. */
const MARGIN_SEMITONES = 1.5
const WIDEST_SEMITONES = 32
/** This share of the readings, at either end, may be slips that the view does not follow. */
const SLIP_SHARE = 0.02
const FOLLOW_SHARE_PER_PAINT = 0.15
/** A larger step between two readings is a new note, not a slide, and breaks the line. */
const LEAP_SEMITONES = 3
/** Readings further apart have a gap between them. */
const GAP_SECONDS = 0.1

/** Paints the lanes and the two lines, and drifts up and down to keep the phrase in view. */
class LanePainter {
  private centreKey = 60
  private spanSemitones = 18
  private pen!: CanvasRenderingContext2D
  private sheet!: Sheet

  constructor(private readonly model: StageModel) {}

  readonly paint = (pen: CanvasRenderingContext2D, sheet: Sheet): void => {
    this.pen = pen
    this.sheet = sheet
    this.follow()
    this.paintLanes()
    // The instrument is drawn in the singer's octave, so that the two lines can be compared.
    const octaveRatio = 2 ** this.model.state.octave.value
    this.paintLine('instrument', 0.62, ({ soundingHz }) => soundingHz / octaveRatio)
    this.paintLine('night', 0.32, ({ pitchHz }) => pitchHz)
    this.paintLine('voice', 0.22, ({ pitchHz }) => pitchHz)
  }

  /** Where the present is, left of the labels. */
  private get nowX(): number {
    return this.sheet.width - LABEL_REM * this.sheet.rem
  }

  private yOf(key: number): number {
    return this.sheet.height * (0.5 - (key - this.centreKey) / this.spanSemitones)
  }

  private follow(): void {
    const { model, sheet } = this
    const pitchesHz = model.history.value.readings.map(({ pitchHz }) => pitchHz).filter((pitchHz) => pitchHz > 0)
    const keyAt = (share: number): number =>
      pitchesHz.length > 0 ? model.keyOf(quantile(pitchesHz, share)) : this.centreKey
    const lowestKey = keyAt(SLIP_SHARE) - MARGIN_SEMITONES
    const highestKey = keyAt(1 - SLIP_SHARE) + MARGIN_SEMITONES
    const roomySemitones = clamp(sheet.height / (LANE_REM * sheet.rem), 12, 24)
    const span = clamp(highestKey - lowestKey, roomySemitones, WIDEST_SEMITONES)
    const centreKey = clamp(this.centreKey, highestKey - span / 2, lowestKey + span / 2)
    this.spanSemitones = mix(this.spanSemitones, span, FOLLOW_SHARE_PER_PAINT)
    this.centreKey = mix(this.centreKey, centreKey, FOLLOW_SHARE_PER_PAINT)
  }

  private paintLanes(): void {
    const { model, pen, sheet, spanSemitones, centreKey } = this
    const laneHeight = sheet.height / spanSemitones
    const sungKey = Math.round(model.sungKey.value ?? NaN)
    const allowedNotes = model.state.allowedNotes.value
    pen.font = sheet.font(Math.min(1.25, (0.95 * laneHeight) / sheet.rem))
    pen.textBaseline = 'middle'
    for (let key = Math.floor(centreKey - spanSemitones / 2); key <= centreKey + spanSemitones / 2 + 1; key++) {
      const y = this.yOf(key)
      const hasLane = isAllowed(key, allowedNotes === NO_NOTES ? WHITE_KEYS : allowedNotes)
      pen.fillStyle = sheet.colour(allowedNotes === NO_NOTES ? 'panel' : 'raised')
      if (hasLane) pen.fillRect(0, y - laneHeight / 2 + 1, this.nowX, laneHeight - 2)
      const isWhollyInView = y > laneHeight / 2 && y < sheet.height - laneHeight / 2
      if (!isWhollyInView || !(hasLane || key === sungKey)) continue
      pen.fillStyle = sheet.colour(key === sungKey ? 'voice' : 'dim')
      pen.fillText(model.labelOf(key), this.nowX + 0.8 * sheet.rem, y + 1)
    }
  }

  private paintLine(colour: string, widthRem: number, hzOf: (reading: Reading) => number): void {
    const { model, pen, sheet } = this
    const { nowSeconds, readings } = model.history.value
    let lastKey = NaN
    let lastSeconds = NaN
    pen.beginPath()
    for (const reading of readings) {
      const key = hzOf(reading) > 0 ? model.keyOf(hzOf(reading)) : NaN
      const x = this.nowX * (1 - (nowSeconds - reading.timeSeconds) / HISTORY_SECONDS)
      const continues = Math.abs(key - lastKey) < LEAP_SEMITONES && reading.timeSeconds - lastSeconds < GAP_SECONDS
      if (continues) pen.lineTo(x, this.yOf(key))
      else if (!Number.isNaN(key)) pen.moveTo(x, this.yOf(key))
      lastKey = key
      lastSeconds = reading.timeSeconds
    }
    pen.strokeStyle = sheet.colour(colour)
    pen.lineWidth = widthRem * sheet.rem
    pen.lineCap = pen.lineJoin = 'round'
    pen.stroke()
  }
}

/** The sung and the sounding pitch, scrolling over a lane for each note of the scale. */
export function PitchLanes({ model }: ModelProps): JSX.Element {
  const { paint } = useMemo(() => new LanePainter(model), [model])
  const octave = model.state.octave.value
  return (
    <section class="pitch">
      <div class="heading">
        <h2>Pitch</h2>
        <span class="legend voice">Voice</span>
        <span class="legend instrument">Instrument{octave !== 0 && `, octave ${signed(octave)}`}</span>
      </div>
      <div class="picture">
        <Picture paint={paint} role="img" aria-label="The last six seconds of pitch, over the notes of the scale" />
      </div>
    </section>
  )
}
