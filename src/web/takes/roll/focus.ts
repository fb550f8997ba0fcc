/** Gives the keyboard to the piano roll, so that Space plays and the arrows edit. Text being typed keeps it. */
export function focusRoll(): void {
  const focused = document.activeElement as HTMLElement | null
  if (focused?.matches('input[type=text], dialog *')) return
  focused?.blur()
  document.querySelector<HTMLElement>('.roll')?.focus({ preventScroll: true })
}
