import { type ComponentChildren, render } from 'preact'
import { bindShortcuts } from './shortcuts.js'
import './theme.css'
import { Toasts } from './toasts.js'

/** Fills the document's body, with the theme, the shortcut keys and a place for `notify`. */
export function showPage(content: ComponentChildren): void {
  bindShortcuts()
  render(<>{content}<Toasts /></>, document.body)
}
