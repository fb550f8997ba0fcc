import { clamp, mix, quantile } from '../../dsp/math.js'
import { hzToKey } from '../../dsp/units.js'
import { NO_NOTES, SCALES, isAllowed, maskOf } from '../../music/scale.js'
import { keyLabel } from '../shared/format.js'
import { Surface } from '../shared/surface.js'
import type { Reading, StageState } from '../../stage/stage.js'
import { HISTORY_SECONDS, type History } from './history.js'

const WHITE_KEYS = maskOf(0, SCALES.major)
/** Room for a label that reads from a distance. */
const LANE_REM = 1.4
const LABEL_REM = 3.9
/** The view stays still until the phrase comes this near its edge, and widens for a phrase that does not fit. */
const MARGIN_SEMITONES = 1.5
const WIDEST_SEMITONES = 32
/** This share of the readings, at either end, may be slips that the view does not follow. */
const SLIP_SHARE = 0.02
const FOLLOW_SHARE_PER_UPDATE = 0.15
/** A note's label lights once it has been held for half of this. */
const LABEL_SECONDS = 0.15
/** A larger step between two readings is a new note, not a slide, and breaks the line. */
const LEAP_SEMITONES = 3
/** Readings further apart have a gap between them. */
const GAP_SECONDS = 0.1

/** The sung and the sounding pitch, scrolling over a lane for each note of the scale. */
export class Trace {
  private readonly surface: Surface
  private state?: StageState
  private centreKey = 60
  private spanSemitones = 18

  constructor(
    canvas: HTMLCanvasElement,
    private readonly history: History,
  ) {
    this.surface = new Surface(canvas, (pen) => this.paint(pen))
  }

  show(state: StageState): void {
    this.state = state
    this.follow()
    this.surface.repaint()
  }

  private follow(): void {
    const pitchesHz = this.history.readings.map(({ pitchHz }) => pitchHz).filter((pitchHz) => pitchHz > 0)
    if (pitchesHz.length === 0) return
    const lowestKey = this.keyOf(quantile(pitchesHz, SLIP_SHARE)) - MARGIN_SEMITONES
    const highestKey = this.keyOf(quantile(pitchesHz, 1 - SLIP_SHARE)) + MARGIN_SEMITONES
    const roomySemitones = clamp(this.surface.height / (LANE_REM * this.surface.rem), 12, 24)
    const span = clamp(highestKey - lowestKey, roomySemitones, WIDEST_SEMITONES)
    const centreKey = clamp(this.centreKey, highestKey - span / 2, lowestKey + span / 2)
    this.spanSemitones = mix(this.spanSemitones, span, FOLLOW_SHARE_PER_UPDATE)
    this.centreKey = mix(this.centreKey, centreKey, FOLLOW_SHARE_PER_UPDATE)
  }

  /** Where the present is, left of the labels. */
  private get nowX(): number {
    return this.surface.width - LABEL_REM * this.surface.rem
  }

  private keyOf(hz: number): number {
    return hzToKey(hz, this.state?.settings.tuningHz)
  }

  private yOf(key: number): number {
    return this.surface.height * (0.5 - (key - this.centreKey) / this.spanSemitones)
  }

  private paint(pen: CanvasRenderingContext2D): void {
    if (!this.state) return
    // The instrument is drawn in the singer's octave, so that the two lines can be compared.
    const octaveRatio = 2 ** this.state.octave
    this.paintLanes(pen, this.state)
    this.paintLine(pen, 'instrument', 0.65, ({ soundingHz }) => soundingHz / octaveRatio)
    this.paintLine(pen, 'night', 0.36, ({ pitchHz }) => pitchHz)
    this.paintLine(pen, 'voice', 0.26, ({ pitchHz }) => pitchHz)
  }

  private paintLanes(pen: CanvasRenderingContext2D, { allowedNotes, settings }: StageState): void {
    const { surface, spanSemitones, centreKey } = this
    const laneHeight = surface.height / spanSemitones
    const pitchHz = this.history.steadyPitchHz(LABEL_SECONDS)
    const sungKey = pitchHz && Math.round(this.keyOf(pitchHz))
    const isSnapping = allowedNotes !== NO_NOTES
    pen.font = surface.font(Math.min(1.6, (0.95 * laneHeight) / surface.rem))
    pen.textBaseline = 'middle'
    for (let key = Math.floor(centreKey - spanSemitones / 2); key <= centreKey + spanSemitones / 2 + 1; key++) {
      const y = this.yOf(key)
      const hasLane = isAllowed(key, isSnapping ? allowedNotes : WHITE_KEYS)
      if (hasLane) {
        pen.fillStyle = surface.colour(isSnapping ? 'line' : 'raised')
        pen.fillRect(0, y - laneHeight / 2 + 1, this.nowX, laneHeight - 2)
      }
      const isWhollyInView = y > laneHeight / 2 && y < surface.height - laneHeight / 2
      if (!isWhollyInView || !(hasLane || key === sungKey)) continue
      pen.fillStyle = surface.colour(key === sungKey ? 'voice' : 'dim')
      pen.fillText(keyLabel(key, settings.chord ?? settings.key), this.nowX + 0.7 * surface.rem, y + 1)
    }
  }

  private paintLine(
    pen: CanvasRenderingContext2D,
    colour: string,
    widthRem: number,
    hzOf: (reading: Reading) => number,
  ): void {
    const { nowSeconds, readings } = this.history
    let lastKey = NaN
    let lastSeconds = NaN
    pen.beginPath()
    for (const reading of readings) {
      const key = hzOf(reading) > 0 ? this.keyOf(hzOf(reading)) : NaN
      const x = this.nowX * (1 - (nowSeconds - reading.timeSeconds) / HISTORY_SECONDS)
      const continues = Math.abs(key - lastKey) < LEAP_SEMITONES && reading.timeSeconds - lastSeconds < GAP_SECONDS
      if (continues) pen.lineTo(x, this.yOf(key))
      else if (!Number.isNaN(key)) pen.moveTo(x, this.yOf(key))
      lastKey = key
      lastSeconds = reading.timeSeconds
    }
    pen.strokeStyle = this.surface.colour(colour)
    pen.lineWidth = widthRem * this.surface.rem
    pen.lineCap = pen.lineJoin = 'round'
    pen.stroke()
  }
}
