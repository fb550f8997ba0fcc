import type { Update } from '../../stage/messages.js'

export interface Listener {
  onOpen(): void
  onUpdate(update: Update): void
  /** The browser keeps trying, so a `play` that starts again on the same port is found. */
  onLost(): void
}

/** Follows the engine while the page is in view. A hidden page lets go, and so costs the engine nothing. */
export function connect(listener: Listener): void {
  let events: EventSource | undefined
  const follow = (): void => {
    events?.close()
    if (document.hidden) return
    events = new EventSource('/api/events')
    events.addEventListener('open', () => listener.onOpen())
    events.addEventListener('error', () => listener.onLost())
    events.addEventListener('message', ({ data }: MessageEvent<string>) =>
      listener.onUpdate(JSON.parse(data) as Update),
    )
    keepScreenAwake()
  }
  document.addEventListener('visibilitychange', follow)
  follow()
}

/** A singer does not touch the computer for a whole set. The browser ends the lock when the page is hidden. */
function keepScreenAwake(): void {
  if ('wakeLock' in navigator) navigator.wakeLock.request('screen').catch(() => undefined)
}
