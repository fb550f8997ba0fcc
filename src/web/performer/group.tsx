import type { ComponentChildren, JSX } from 'preact'

/** A titled column of the desk. */
export function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return <div class="group" role="group" aria-label={title}><h2>{title}</h2>{children}</div>
}
