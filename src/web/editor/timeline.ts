import { clamp } from '../../dsp/math.js'
import { byId, setAttribute, setShare, setText } from '../shared/dom.js'
import { Surface } from '../shared/surface.js'
import type { ClipLoader } from './clip-loader.js'
import type { Clip, Side } from './clip.js'
import type { DraftNote } from './draft.js'
import { paintFrequencies, paintRuler, paintSpectrogram, paintWaveform } from './lanes.js'
import { MarkerHandles, type MarkerListener } from './marker-handles.js'
import { TimeView } from './time-view.js'

const SIDES: readonly Side[] = ['recording', 'resynthesis']
/** Room on either side of the note when it is fitted, as a share of its length. */
const FIT_MARGIN = 0.04
const WHEEL_PIXELS_PER_DOUBLING = 200

/** A note's recording over its resynthesis, each as a waveform and a spectrogram, with the markers across them. */
export class Timeline {
  readonly view = new TimeView(() => this.repaint())
  private readonly track = byId('track')
  private readonly handles: MarkerHandles
  private readonly surfaces = [new Surface(byId('ruler'), (pen, surface) => paintRuler(pen, surface, this.view))]
  private note?: DraftNote
  private fitted?: string | Clip

  constructor(
    private readonly loaders: Record<Side, ClipLoader>,
    listener: MarkerListener,
  ) {
    this.handles = new MarkerHandles(this.track, this.view, listener)
    for (const side of SIDES) {
      // Both waveforms have the recording's scale, so that a difference in level shows.
      const peakOf = (clip: Clip): number => (loaders.recording.clip ?? clip).peak
      this.addLane(side, 'waveform', (pen, surface, clip) => paintWaveform(pen, surface, this.view, clip, peakOf(clip)))
      this.addLane(side, 'spectrogram', (pen, surface, clip) => paintSpectrogram(pen, surface, this.view, clip))
      this.addLane(side, 'frequencies', paintFrequencies)
    }
    byId('zoom-in').addEventListener('click', () => this.zoomAtMarker(2))
    byId('zoom-out').addEventListener('click', () => this.zoomAtMarker(0.5))
    byId('zoom-fit').addEventListener('click', () => this.fit())
    this.track.addEventListener('wheel', (event) => this.turnWheel(event), { passive: false })
  }

  show(note: DraftNote): void {
    this.note = note
    const subject = this.loaders.recording.clip ?? note.id
    if (subject !== this.fitted) {
      this.fitted = subject
      this.view.whole = this.loaders.recording.clip ?? { fromSeconds: note.startSeconds, toSeconds: note.endSeconds }
      this.fit()
    }
    for (const side of SIDES) {
      setAttribute(byId(`${side}-lanes`), 'aria-busy', this.loaders[side].isLoading)
      setText(byId(`${side}-failure`), this.loaders[side].failure ?? '')
    }
    this.repaint()
  }

  showPlayhead(position?: { clip: Clip; seconds: number }): void {
    for (const side of SIDES) {
      const share = position && position.clip === this.loaders[side].clip ? this.view.shareOf(position.seconds) : NaN
      const playhead = byId(`${side}-playhead`)
      playhead.hidden = !(share >= 0 && share <= 1)
      if (!playhead.hidden) setShare(playhead, 'at', share)
    }
  }

  private addLane(
    side: Side,
    lane: string,
    paint: (pen: CanvasRenderingContext2D, surface: Surface, clip: Clip) => void,
  ): void {
    this.surfaces.push(
      new Surface(byId(`${side}-${lane}`), (pen, surface) => {
        const { clip } = this.loaders[side]
        if (clip) paint(pen, surface, clip)
      }),
    )
  }

  private repaint(): void {
    for (const surface of this.surfaces) surface.repaint()
    if (this.note) this.handles.show(this.note, this.note.derived || !this.loaders.recording.clip)
  }

  private fit(): void {
    if (!this.note) return
    const seconds = this.note.endSeconds - this.note.startSeconds
    this.view.show(this.note.startSeconds - FIT_MARGIN * seconds, (1 + 2 * FIT_MARGIN) * seconds)
  }

  private zoomAtMarker(factor: number): void {
    const markerSeconds = this.note?.[this.handles.current] ?? this.view.fromSeconds
    // A marker at the edge comes inward, so that there is room to drag it either way.
    this.view.zoom(factor, markerSeconds, clamp(this.view.shareOf(markerSeconds), 1 / 4, 3 / 4))
  }

  private turnWheel(event: WheelEvent): void {
    event.preventDefault()
    const { view } = this
    const { left, width } = this.track.getBoundingClientRect()
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      view.show(view.secondsAt((event.deltaX || event.deltaY) / width), view.seconds)
    } else {
      const share = clamp((event.clientX - left) / width, 0, 1)
      view.zoom(2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING), view.secondsAt(share), share)
    }
  }
}
