import { byId, element } from './dom.js'

/** Long enough for someone who looks at the screen only between phrases. */
const SHOWN_MS = 8000
const MAX_SHOWN = 3

/** Shows a line over the page for a while. Screen readers speak it. */
export function notify(text: string, kind: 'news' | 'failure' = 'news'): void {
  const list = byId('notices')
  const notice = element('p', { class: kind }, text)
  for (const earlier of Array.from(list.children)) {
    if (earlier.textContent === text || list.childElementCount >= MAX_SHOWN) earlier.remove()
  }
  list.append(notice)
  setTimeout(() => notice.remove(), SHOWN_MS)
}

export function notifyFailure(error: unknown): void {
  notify(error instanceof Error ? error.message : String(error), 'failure')
}
