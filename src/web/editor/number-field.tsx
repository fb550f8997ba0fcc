import { computed, signal } from '@preact/signals'
import type { JSX } from 'preact'
import { useId } from 'preact/hooks'

/** The number that is being typed, in whichever field has the focus. */
const typed = signal<{ fieldId: string; text: string; use: (value: number) => void } | undefined>()

export const isTyping = computed(() => typed.value !== undefined)

/** Takes in the number that is being typed, as Enter does. */
export function finishTyping(): void {
  const { text = '', use } = typed.value ?? {}
  typed.value = undefined
  if (text !== '') use?.(Number(text))
}

interface NumberFieldProps {
  value: number | null
  digits: number
  onChange: (value: number) => void
  'id'?: string
  'min': number
  'max'?: number
  'disabled': boolean
  'aria-label'?: string
}

/** A number that takes effect when it is complete, and not at each digit. */
export function NumberField({ value, digits, onChange, ...attributes }: NumberFieldProps): JSX.Element {
  const fieldId = useId()
  return (
    <input
      type="number"
      step={(10 ** -digits).toFixed(digits)}
      {...attributes}
      value={typed.value?.fieldId === fieldId ? typed.value.text : (value?.toFixed(digits) ?? '')}
      onInput={({ currentTarget }) => (typed.value = { fieldId, text: currentTarget.value, use: onChange })}
      onChange={finishTyping}
      onBlur={finishTyping}
    />
  )
}
