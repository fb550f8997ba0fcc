import { type ReadonlySignal, batch, computed, signal } from '@preact/signals'
import { clamp } from '../../../dsp/math.js'
import { LONGEST_SECONDS } from '../../../formats/project-model.js'
import { HIGHEST_KEY } from '../../../score/edit.js'
import type { Note } from '../../../score/score.js'

/** The strips around the notes, in CSS pixels: keys on the left, bars and waveform above, and force below. */
const WIDTH_OF = { keys: 48, drumNames: 96 }
export const RULER_HEIGHT = 28
export const NOTES_TOP = RULER_HEIGHT + 44
const FORCE_HEIGHT = 48
/** Room for the edge of a note at time 0 to be held. */
const LEFT_MARGIN = 8
/** In a lower window, as on a phone, the notes need the force strip's room. */
const LEAST_HEIGHT_FOR_FORCE = 400

/** In pixels a second. At the closest, the shortest note is wider than a finger's edge. */
const CLOSEST_ZOOM = 800
/** A take opens with its syllables wide enough to hold, and no wider than a phrase to the window. */
const OPENING_ZOOM = { mouse: 70, finger: 130, most: 220 }
const ROW_HEIGHT = { mouse: 14, finger: 22, most: 28 }
const MARGIN_ROWS = 4
/** What a track with no notes shows: around middle C, or from the kick to the ride. */
const BLANK_RANGE = { keys: [51, 69], drums: [36, 51] }

const hand = (): 'mouse' | 'finger' => (matchMedia('(pointer: coarse)').matches ? 'finger' : 'mouse')

/** Which part of the piano roll is in the window, and where a time and a key fall in it. */
export class RollView {
  readonly size = signal({ width: 0, height: 0 })
  readonly pixelsPerSecond = signal(OPENING_ZOOM.mouse)
  readonly rowHeight = signal(ROW_HEIGHT.mouse)
  readonly scrollLeft = signal(0)
  readonly scrollTop = signal(0)
  readonly notesBottom = computed(() => {
    const { height } = this.size.value
    return height - (height < LEAST_HEIGHT_FOR_FORCE ? 0 : FORCE_HEIGHT)
  })
  /** The size of all that can be scrolled to, which is a window beyond the end. */
  readonly extent = computed(() => ({
    width: this.size.value.width + Math.min(this.lengthSeconds(), LONGEST_SECONDS) * this.pixelsPerSecond.value,
    height: (HIGHEST_KEY + 1) * this.rowHeight.value + this.size.value.height - this.notesHeight,
  }))

  private followed = { seconds: 0, scrollLeft: 0 }

  constructor(private readonly lengthSeconds: () => number, readonly showsDrums: ReadonlySignal<boolean>) {}

  get keysWidth(): number {
    return this.showsDrums.value ? WIDTH_OF.drumNames : WIDTH_OF.keys
  }

  private get notesWidth(): number {
    return this.size.value.width - this.keysWidth - 2 * LEFT_MARGIN
  }

  private get notesHeight(): number {
    return this.notesBottom.value - NOTES_TOP
  }

  xOf(seconds: number): number {
    return this.keysWidth + LEFT_MARGIN + seconds * this.pixelsPerSecond.value - this.scrollLeft.value
  }

  secondsAt(x: number): number {
    return (x - this.xOf(0)) / this.pixelsPerSecond.value
  }

  /** The middle of a key's row. */
  yOf(key: number): number {
    return NOTES_TOP + (HIGHEST_KEY + 0.5 - key) * this.rowHeight.value - this.scrollTop.value
  }

  keyAt(y: number): number {
    return (this.yOf(0) - y) / this.rowHeight.value
  }

  private isInView(seconds: number): boolean {
    return this.xOf(seconds) >= this.keysWidth && this.xOf(seconds) <= this.size.value.width - LEFT_MARGIN
  }

  /** Keeps the middle key in the middle. */
  resize(width: number, height: number): void {
    const before = this.notesHeight
    batch(() => {
      this.size.value = { width, height }
      this.scrollBy(0, Math.round((before - this.notesHeight) / 2))
    })
  }

  scrollBy(across: number, down: number): void {
    const [extent, size] = [this.extent.value, this.size.value]
    batch(() => {
      this.scrollLeft.value = clamp(this.scrollLeft.value + across, 0, extent.width - size.width)
      this.scrollTop.value = clamp(this.scrollTop.value + down, 0, extent.height - size.height)
    })
  }

  /** Keeps the time at `x` where it is. */
  zoom(factor: number, x = this.size.value.width / 2): void {
    const seconds = this.secondsAt(x)
    const widest = Math.min(OPENING_ZOOM.mouse, this.notesWidth / Math.max(1, this.lengthSeconds()))
    batch(() => {
      this.pixelsPerSecond.value = clamp(this.pixelsPerSecond.value * factor, Math.max(0.1, widest), CLOSEST_ZOOM)
      this.scrollBy(this.xOf(seconds) - x, 0)
    })
  }

  /** Turns the page, if a time or a key is out of the window. */
  reveal(seconds: number, key?: number): void {
    const across = this.isInView(seconds) ? 0 : this.xOf(seconds) - this.keysWidth - this.notesWidth / 8
    const y = key === undefined ? undefined : this.yOf(key)
    const margin = this.rowHeight.value
    this.scrollBy(across, y === undefined ? 0 : y - clamp(y, NOTES_TOP + margin, this.notesBottom.value - margin))
  }

  /** Keeps up with the playhead, unless the user has scrolled away from it. A window that shrinks is no such wish. */
  follow(seconds: number): void {
    const { followed, size } = this
    if (size.value.width === 0) return
    // The browser rounds a scrolled place to its pixels.
    const isUnmoved = Math.abs(this.scrollLeft.value - followed.scrollLeft) < 1
    if (isUnmoved || this.isInView(followed.seconds)) {
      this.reveal(seconds)
      followed.scrollLeft = this.scrollLeft.value
    }
    followed.seconds = seconds
  }

  /** Shows the range of these notes. */
  frameKeys(notes: readonly Note[]): void {
    const blank = BLANK_RANGE[this.showsDrums.value ? 'drums' : 'keys']
    const keys = notes.length > 0 ? notes.map(({ key }) => key).sort((a, b) => a - b) : blank
    const least = ROW_HEIGHT[hand()]
    const [lowest, highest] = [keys[0], keys[keys.length - 1]]
    const fitting = Math.floor(this.notesHeight / (highest - lowest + MARGIN_ROWS))
    const middle = fitting < least && notes.length > 0 ? keys[keys.length >> 1] : (lowest + highest) / 2
    batch(() => {
      this.rowHeight.value = clamp(fitting, least, ROW_HEIGHT.most)
      this.scrollBy(0, Math.round(this.yOf(middle) - NOTES_TOP - this.notesHeight / 2))
    })
  }

  /** Shows the project from its start, and the whole of a short one. */
  frameTime(): void {
    batch(() => {
      this.pixelsPerSecond.value = clamp(
        this.notesWidth / this.lengthSeconds(),
        OPENING_ZOOM[hand()],
        OPENING_ZOOM.most,
      )
      this.scrollLeft.value = 0
    })
  }
}
