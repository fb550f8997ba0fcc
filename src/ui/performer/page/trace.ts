import { clamp, mix } from '../../../dsp/math.js'
import { hzToKey } from '../../../dsp/units.js'
import { NO_NOTES, SCALES, isAllowed, maskOf } from '../../../music/scale.js'
import { keyLabel } from '../../browser/format.js'
import { Surface } from '../../browser/surface.js'
import type { Reading, StageState } from '../stage.js'
import { HISTORY_SECONDS, type History } from './history.js'

const WHITE_KEYS = maskOf(0, SCALES.major)
/** Room for a label that reads from a distance. */
const LANE_PIXELS = 21
const LABEL_PIXELS = 62
/** The view stays still until the voice comes this near its edge. */
const MARGIN_SEMITONES = 2.5
/** A slip shorter than half of this does not move the view. */
const FOLLOW_SECONDS = 0.15
const FOLLOW_SHARE_PER_UPDATE = 0.15
/** A larger step between two readings is a new note, not a slide, and breaks the line. */
const LEAP_SEMITONES = 3
/** Readings further apart have a gap between them. */
const GAP_SECONDS = 0.1

/** The sung and the sounding pitch, scrolling over a lane for each note of the scale. */
export class Trace {
  private readonly surface: Surface
  private state?: StageState
  private centreKey = 60
  private wantedKey?: number

  constructor(canvas: HTMLCanvasElement, private readonly history: History) {
    this.surface = new Surface(canvas, (pen) => this.paint(pen))
  }

  show(state: StageState): void {
    this.state = state
    const pitchHz = this.history.steadyPitchHz(FOLLOW_SECONDS)
    if (pitchHz !== undefined) {
      const key = this.keyOf(pitchHz)
      const reach = this.spanSemitones / 2 - MARGIN_SEMITONES
      this.wantedKey = clamp(this.wantedKey ?? key, key - reach, key + reach)
    }
    this.centreKey = mix(this.centreKey, this.wantedKey ?? this.centreKey, FOLLOW_SHARE_PER_UPDATE)
    this.surface.repaint()
  }

  private get spanSemitones(): number {
    return clamp(this.surface.height / LANE_PIXELS, 14, 26)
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
    this.paintLanes(pen, this.state.allowedNotes)
    this.paintLine(pen, 'instrument', 11, ({ soundingHz }) => soundingHz / octaveRatio)
    this.paintLine(pen, 'night', 6.5, ({ pitchHz }) => pitchHz)
    this.paintLine(pen, 'voice', 4, ({ pitchHz }) => pitchHz)
  }

  private paintLanes(pen: CanvasRenderingContext2D, allowedNotes: number): void {
    const { surface, spanSemitones, centreKey } = this
    const laneHeight = surface.height / spanSemitones
    const pitchHz = this.history.steadyPitchHz(FOLLOW_SECONDS)
    const sungKey = pitchHz && Math.round(this.keyOf(pitchHz))
    const isSnapping = allowedNotes !== NO_NOTES
    pen.font = surface.font(Math.min(26, 0.95 * laneHeight))
    pen.textBaseline = 'middle'
    for (let key = Math.floor(centreKey - spanSemitones / 2); key <= centreKey + spanSemitones / 2 + 1; key++) {
      const y = this.yOf(key)
      const hasLane = isAllowed(key, isSnapping ? allowedNotes : WHITE_KEYS)
      if (hasLane) {
        pen.fillStyle = surface.colour(isSnapping ? 'line' : 'raised')
        pen.fillRect(0, y - laneHeight / 2 + 1, surface.width - LABEL_PIXELS, laneHeight - 2)
      }
      const isWhollyInView = y > laneHeight / 2 && y < surface.height - laneHeight / 2
      if (!isWhollyInView || !(hasLane || key === sungKey)) continue
      pen.fillStyle = surface.colour(key === sungKey ? 'voice' : 'dim')
      pen.fillText(keyLabel(key), surface.width - LABEL_PIXELS + 12, y + 1)
    }
  }

  private paintLine(pen: CanvasRenderingContext2D, colour: string, width: number, hzOf: (reading: Reading) => number): void {
    const { nowSeconds, readings } = this.history
    let lastKey = NaN
    let lastSeconds = NaN
    pen.beginPath()
    for (const reading of readings) {
      const key = hzOf(reading) > 0 ? this.keyOf(hzOf(reading)) : NaN
      const x = (this.surface.width - LABEL_PIXELS) * (1 - (nowSeconds - reading.timeSeconds) / HISTORY_SECONDS)
      const continues = Math.abs(key - lastKey) < LEAP_SEMITONES && reading.timeSeconds - lastSeconds < GAP_SECONDS
      if (continues) pen.lineTo(x, this.yOf(key))
      else if (!Number.isNaN(key)) pen.moveTo(x, this.yOf(key))
      lastKey = key
      lastSeconds = reading.timeSeconds
    }
    pen.strokeStyle = this.surface.colour(colour)
    pen.lineWidth = width
    pen.lineCap = pen.lineJoin = 'round'
    pen.stroke()
  }
}
