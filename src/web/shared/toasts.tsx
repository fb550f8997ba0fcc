import { signal } from '@preact/signals'
import type { JSX } from 'preact'
import { messageOf } from '../../errors.js'

/** Long enough for someone who looks at the screen only between phrases. */
const SHOWN_MS = 8000
const MAX_SHOWN = 3

const toasts = signal<readonly { text: string; kind: string }[]>([])

/** Shows a line over the page for a while. Screen readers speak it. */
export function notify(text: string, kind: 'news' | 'failure' = 'news'): void {
  const toast = { text, kind }
  toasts.value = [...toasts.peek().filter((other) => other.text !== text), toast].slice(-MAX_SHOWN)
  setTimeout(() => (toasts.value = toasts.value.filter((other) => other !== toast)), SHOWN_MS)
}

export function notifyFailure(error: unknown): void {
  notify(messageOf(error), 'failure')
}

/** Where `notify` writes. A page has one. */
export function Toasts(): JSX.Element {
  const lines = toasts.value.map(({ text, kind }) => <p key={text} class={kind}>{text}</p>)
  return <div id="notices" role="log">{lines}</div>
}
