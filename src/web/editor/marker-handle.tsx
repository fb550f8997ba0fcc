import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { MARKER_TITLES, type MarkerName, type Markers } from '../../builder/analysis/markers.js'
import { clamp } from '../../dsp/math.js'
import { moveMarker } from './markers.js'
import { change, loaders, selected, settle } from './state.js'
import type { TimeView } from './time-view.js'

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

interface MarkerHandleProps {
  name: MarkerName
  seconds: number
  view: TimeView
  /** Called when it gets the focus. */
  onTake: () => void
}

/** One of the chosen note's markers, as a slider that a pointer drags and the arrow keys move. */
export function MarkerHandle({ name, seconds, view, onTake }: MarkerHandleProps): JSX.Element {
  const isLocked = selected.value.derived || !loaders.recording.clip.value
  // Each step of a drag starts from the same markers, so those that were pushed aside come back as the pointer does.
  const drag = useRef<{ before: Markers; fromX: number; trackPixels: number }>(null)
  const share = view.shareOf(seconds)

  const grab = (handle: HTMLElement, { button, clientX, pointerId }: PointerEvent): void => {
    if (isLocked || button !== 0) return
    drag.current = { before: selected.value, fromX: clientX, trackPixels: handle.parentElement!.clientWidth }
    handle.setPointerCapture(pointerId)
  }
  const move = ({ clientX }: PointerEvent): void => {
    if (!drag.current) return
    const { before, fromX, trackPixels } = drag.current
    const toSeconds = (before[name] ?? 0) + (view.seconds * (clientX - fromX)) / trackPixels
    change(moveMarker(before, name, clamp(toSeconds, view.fromSeconds, view.toSeconds), view.whole))
  }
  const drop = (): void => {
    drag.current = null
    settle()
  }
  const nudge = (event: KeyboardEvent): void => {
    if (isLocked || !(event.key in KEY_STEPS_SECONDS)) return
    event.preventDefault()
    const toSeconds = (selected.value[name] ?? 0) + KEY_STEPS_SECONDS[event.key] * (event.shiftKey ? FINE_SHARE : 1)
    change(moveMarker(selected.value, name, toSeconds, view.whole))
    view.reveal(toSeconds)
  }
  return (
    <div
      // Out of view it stays in the page, where the Tab key finds it and brings it back.
      class={Math.abs(share - clamp(share, 0, 1)) > 0.001 ? 'marker out-of-view' : 'marker'}
      style={{ '--at': clamp(share, 0, 1) }}
      data-marker={name}
      role="slider"
      tabindex={0}
      aria-label={MARKER_TITLES[name]}
      aria-valuemin={view.whole.fromSeconds}
      aria-valuemax={view.whole.toSeconds}
      aria-valuenow={seconds}
      aria-valuetext={`${seconds.toFixed(3)} seconds`}
      aria-readonly={isLocked}
      onPointerDown={(event) => grab(event.currentTarget, event)}
      onPointerMove={move}
      onLostPointerCapture={drop}
      onKeyDown={nudge}
      onKeyUp={settle}
      onFocus={() => {
        onTake()
        view.reveal(seconds)
      }}
    >
      <span>{MARKER_TITLES[name]}</span>
    </div>
  )
}
