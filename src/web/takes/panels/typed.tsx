import type { JSX } from 'preact'
import { useState } from 'preact/hooks'

interface TypedProps {
  value: string
  /** Called for Enter, or on leaving, so that a word or a number is one step to undo. */
  onCommit: (text: string) => void
  id?: string
  maxLength?: number
  inputMode?: 'decimal'
  'aria-label'?: string
}

/** A text field that keeps what is being typed while the screen around it changes. */
export function Typed({ value, onCommit, ...attributes }: TypedProps): JSX.Element {
  const [typed, setTyped] = useState<string>()
  const commit = (text: string): void => {
    setTyped(undefined)
    if (text.trim() !== '' && text.trim() !== value) onCommit(text.trim())
  }
  return (
    <input
      type="text"
      autocomplete="off"
      spellcheck={false}
      {...attributes}
      value={typed ?? value}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      // Until the text is committed, Control + Z is the field's own, and must not undo an edit to the project.
      onKeyDown={(event) => typed !== undefined && event.stopPropagation()}
      onChange={({ currentTarget }) => commit(currentTarget.value)}
    />
  )
}
