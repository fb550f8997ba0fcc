import { batch, effect, useComputed } from '@preact/signals'
import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { Picture } from '../../shared/picture.js'
import { commandFor } from '../commands.js'
import type { Session, SessionProps } from '../session.js'
import { paintRoll } from './paint.js'
import { listenToPointers } from './pointers.js'

/** An element of its own, so that playing repaints nothing. */
function Playhead({ session: { transport, view } }: SessionProps): JSX.Element {
  const style = useComputed(() => {
    const x = view.xOf(transport.seconds.value)
    return `translate: ${Math.round(x)}px; visibility: ${x < view.keysWidth ? 'hidden' : 'inherit'}`
  })
  return <div class="playhead" data-state={transport.state} style={style} />
}

function watchSize(scroller: HTMLElement, { view, document }: Session): () => void {
  const observer = new ResizeObserver(() => {
    const [width, height, isFirst] = [scroller.clientWidth, scroller.clientHeight, view.size.peek().width === 0]
    if (width === 0) return
    view.resize(width, height)
    // An element forgets how far it was scrolled while it is hidden.
    scroller.scrollTo(view.scrollLeft.peek(), view.scrollTop.peek())
    if (!isFirst) return
    view.frameTime()
    view.frameKeys(document.selection.peek().notes)
  })
  observer.observe(scroller)
  return () => observer.disconnect()
}

/** The browser scrolls an empty box as large as the whole roll, and a canvas the size of the window stays in view. */
export function Roll({ session }: SessionProps): JSX.Element {
  const { view } = session
  const [scroller, extent, pane] = [
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
  ]
  useLayoutEffect(() => watchSize(scroller.current as HTMLElement, session), [])
  useLayoutEffect(() => listenToPointers(pane.current as HTMLElement, scroller.current as HTMLElement, session), [])
  useLayoutEffect(
    () =>
      effect(() => {
        for (const [box, { width, height }] of [
          [extent, view.extent.value],
          [pane, view.size.value],
        ] as const) {
          box.current?.setAttribute('style', `width: ${width}px; height: ${height}px`)
        }
        const [left, top, box] = [view.scrollLeft.value, view.scrollTop.value, scroller.current as HTMLElement]
        // Setting the place that it already has would stop a flick.
        if (Math.abs(box.scrollLeft - left) >= 1 || Math.abs(box.scrollTop - top) >= 1) box.scrollTo(left, top)
      }),
    [],
  )
  const onScroll = ({ scrollLeft, scrollTop, clientWidth }: HTMLElement): void =>
    batch(() => {
      if (clientWidth === 0) return
      view.scrollLeft.value = scrollLeft
      view.scrollTop.value = scrollTop
    })
  const onKeyDown = (event: KeyboardEvent): void => {
    const command = commandFor(event)
    if (!command) return
    event.preventDefault()
    session.attempt(() => command.run(session))
  }
  return (
    <div
      ref={scroller}
      class="roll"
      role="application"
      aria-label="Piano roll"
      aria-describedby="roll-advice"
      tabIndex={0}
      onScroll={({ currentTarget }) => onScroll(currentTarget)}
      onKeyDown={onKeyDown}
    >
      <div ref={extent}>
        <div ref={pane} class="pane">
          <Picture paint={(pen, sheet) => paintRoll(pen, sheet, session)} aria-hidden="true" />
          <Playhead session={session} />
        </div>
      </div>
      <p id="roll-advice" hidden>
        Left and Right go through the notes, and Up and Down change their pitch. The question mark lists every key.
      </p>
    </div>
  )
}
