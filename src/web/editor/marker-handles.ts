import { clamp } from '../../dsp/math.js'
import { element, setAttribute, setShare } from '../shared/dom.js'
import { MARKER_ORDER, MARKER_TITLES, type MarkerName, type Markers, moveMarker } from './markers.js'
import type { TimeView } from './time-view.js'

export interface MarkerListener {
  onMove(markers: Markers): void
  onDrop(): void
}

const KEY_STEPS_SECONDS: Readonly<Record<string, number>> = {
  ArrowLeft: -0.01,
  ArrowDown: -0.01,
  ArrowRight: 0.01,
  ArrowUp: 0.01,
  PageDown: -0.1,
  PageUp: 0.1,
}
/** With Shift held. */
const FINE_SHARE = 0.1

/** The five markers, as sliders that a pointer drags and the arrow keys move. */
export class MarkerHandles {
  /** The one last touched, which zooming keeps in place. */
  current: MarkerName = 'startSeconds'
  private readonly handles = new Map<MarkerName, HTMLElement>()
  private markers?: Markers
  private isLocked = true

  constructor(
    private readonly track: HTMLElement,
    private readonly view: TimeView,
    private readonly listener: MarkerListener,
  ) {
    for (const name of MARKER_ORDER) {
      const title = MARKER_TITLES[name]
      const handle = element('div', {
        'class': 'marker',
        'data-marker': name,
        'role': 'slider',
        'tabindex': 0,
        'aria-label': title,
      })
      handle.append(element('span', {}, title))
      handle.addEventListener('pointerdown', (event) => this.drag(name, handle, event))
      handle.addEventListener('keydown', (event) => this.nudge(name, event))
      handle.addEventListener('keyup', () => listener.onDrop())
      handle.addEventListener('focus', () => this.take(name))
      this.handles.set(name, handle)
      track.append(handle)
    }
  }

  show(markers: Markers, isLocked: boolean): void {
    this.markers = markers
    this.isLocked = isLocked
    for (const [name, handle] of this.handles) {
      const seconds = markers[name]
      handle.hidden = seconds === null
      const share = this.view.shareOf(seconds ?? markers.endSeconds)
      const shareInView = clamp(share, 0, 1)
      setShare(this.track, name, shareInView)
      setShare(handle, 'at', shareInView)
      // It stays in the page, where the Tab key finds it and brings it back.
      handle.classList.toggle('out-of-view', Math.abs(share - shareInView) > 0.001)
      setAttribute(handle, 'aria-valuemin', this.view.whole.fromSeconds)
      setAttribute(handle, 'aria-valuemax', this.view.whole.toSeconds)
      setAttribute(handle, 'aria-valuenow', seconds ?? 0)
      setAttribute(handle, 'aria-valuetext', `${seconds?.toFixed(3)} seconds`)
      setAttribute(handle, 'aria-readonly', isLocked)
    }
  }

  private take(name: MarkerName): void {
    this.current = name
    this.view.reveal(this.markers?.[name] ?? this.view.fromSeconds)
  }

  private drag(name: MarkerName, handle: HTMLElement, down: PointerEvent): void {
    // Each step starts from these, so markers that were pushed aside come back as the pointer does.
    const before = this.markers
    if (!before || this.isLocked || down.button !== 0) return
    const move = ({ clientX }: PointerEvent): void => {
      const seconds = (before[name] ?? 0) + (this.view.seconds * (clientX - down.clientX)) / this.track.clientWidth
      const secondsInView = clamp(seconds, this.view.fromSeconds, this.view.toSeconds)
      this.listener.onMove(moveMarker(before, name, secondsInView, this.view.whole))
    }
    handle.setPointerCapture(down.pointerId)
    handle.addEventListener('pointermove', move)
    handle.addEventListener(
      'lostpointercapture',
      () => {
        handle.removeEventListener('pointermove', move)
        this.listener.onDrop()
      },
      { once: true },
    )
  }

  private nudge(name: MarkerName, event: KeyboardEvent): void {
    if (!this.markers || this.isLocked || !(event.key in KEY_STEPS_SECONDS)) return
    event.preventDefault()
    const seconds = (this.markers[name] ?? 0) + KEY_STEPS_SECONDS[event.key] * (event.shiftKey ? FINE_SHARE : 1)
    this.listener.onMove(moveMarker(this.markers, name, seconds, this.view.whole))
    this.take(name)
  }
}
