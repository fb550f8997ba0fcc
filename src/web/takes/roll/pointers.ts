// Turns the browser's pointer, touch and wheel events into the piano roll's gestures.
import { clamp } from '../../../dsp/math.js'
import type { Session } from '../session.js'
import { type Drag, type Press, beginGesture, noteUnder } from './gestures.js'
import { NOTES_TOP } from './view.js'

/** A press that moves less than this, in pixels, is a tap. */
const SLOP = { mouse: 3, finger: 8 }
const DOUBLE_TAP_MS = 400
const DOUBLE_TAP_PIXELS = 20
/** The wheel's travel that doubles the zoom. */
const DOUBLING_PIXELS = 200
/** A drag past the window's edge scrolls by this share of the excess at each move. */
const EDGE_SCROLL_SHARE = 0.25

/** @returns A function that stops listening. */
export function listenToPointers(surface: HTMLElement, focusable: HTMLElement, session: Session): () => void {
  const { view, document } = session
  const listening = new AbortController()
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name, handle: (event: HTMLElementEventMap[Name]) => void, target: HTMLElement = surface,
  ): void => target.addEventListener(name, (event) => session.attempt(() => handle(event)), {
    passive: false, signal: listening.signal,
  })
  let held: { gesture: Drag; from: Press; isDragging: boolean } | undefined
  let lastTap = { x: NaN, y: NaN, ms: -Infinity }
  let pinchPixels = NaN

  const xOf = ({ clientX }: { clientX: number }): number => clientX - surface.getBoundingClientRect().left
  const pressOf = (event: PointerEvent): Press => {
    const [x, y] = [xOf(event), event.clientY - surface.getBoundingClientRect().top]
    const isNear = Math.hypot(x - lastTap.x, y - lastTap.y) < DOUBLE_TAP_PIXELS
    return {
      x,
      y,
      isTouch: event.pointerType === 'touch',
      adds: event.shiftKey || event.ctrlKey || event.metaKey,
      isFree: event.altKey,
      isSecond: isNear && event.timeStamp - lastTap.ms < DOUBLE_TAP_MS,
    }
  }
  const letGo = (): void => {
    held = undefined
    session.lasso.value = undefined
    document.cancelPreview()
  }

  on('pointerdown', (event) => {
    letGo()
    if (!event.isPrimary || event.button !== 0) return
    const from = pressOf(event)
    held = { gesture: beginGesture(session, from), from, isDragging: false }
    surface.setPointerCapture(event.pointerId)
  })
  on('pointermove', (event) => {
    const to = pressOf(event)
    if (!held) {
      const under = noteUnder(session, to)
      surface.style.cursor = under?.edge ? 'ew-resize' : under ? 'grab' : to.y < NOTES_TOP ? 'pointer' : ''
      return
    }
    const { gesture, from } = held
    held.isDragging ||= Math.hypot(to.x - from.x, to.y - from.y) > SLOP[to.isTouch ? 'finger' : 'mouse']
    if (!held.isDragging || !gesture.drag) return
    const isAmongNotes = from.y >= NOTES_TOP && from.y <= view.notesBottom.value
    const across = to.x - clamp(to.x, view.keysWidth, view.size.value.width)
    const down = isAmongNotes ? to.y - clamp(to.y, NOTES_TOP, view.notesBottom.value) : 0
    view.scrollBy(EDGE_SCROLL_SHARE * across, EDGE_SCROLL_SHARE * down)
    gesture.drag(to)
  })
  on('pointerup', (event) => {
    if (!held) return
    const { gesture, from, isDragging } = held
    lastTap = { ...from, ms: isDragging || from.isSecond ? -Infinity : event.timeStamp }
    try {
      if (isDragging) document.keepPreview()
      else gesture.tap?.()
    } finally {
      letGo()
    }
  })
  on('pointercancel', letGo)
  on('keydown', ({ key }) => key === 'Escape' && letGo(), focusable)

  // The browser scrolls for a finger unless the touch is claimed here, just after its pointerdown.
  on('touchstart', (event) => {
    pinchPixels = NaN
    if (event.cancelable && (held?.gesture.drag || event.touches.length > 1)) event.preventDefault()
  })
  on('touchmove', ({ touches }) => {
    if (touches.length !== 2) return
    const [a, b] = touches
    const pixels = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)
    if (pinchPixels > 0) view.zoom(pixels / pinchPixels, (xOf(a) + xOf(b)) / 2)
    pinchPixels = pixels
  })
  // A trackpad's pinch arrives as the wheel with Control down.
  on('wheel', (event) => {
    if (!event.ctrlKey && !event.metaKey) return
    event.preventDefault()
    view.zoom(2 ** (-event.deltaY / DOUBLING_PIXELS), xOf(event))
  })
  return () => listening.abort()
}
