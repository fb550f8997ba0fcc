/** Letters typed here are text, or pick from a menu. */
const TAKES_LETTERS = 'select, textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file])'
/** Space presses these. */
const TAKES_SPACE = 'button, summary, a, input:not([type=range])'

/** A key press as aria-keyshortcuts spells it, in lower case. Command counts as Control. */
function spelling({ ctrlKey, metaKey, shiftKey, key }: KeyboardEvent): string {
  const modifiers = ctrlKey || metaKey ? `control+${shiftKey ? 'shift+' : ''}` : ''
  return modifiers + (key === ' ' ? 'space' : key.toLowerCase())
}

/** Makes each key that a visible button names in aria-keyshortcuts press that button, except while the user types. */
export function bindShortcuts(): void {
  document.addEventListener('keydown', (event) => {
    if (event.repeat || event.altKey || event.defaultPrevented) return
    const pressed = spelling(event)
    const focused = event.target as Element
    if (!pressed.startsWith('control+') && focused.matches(TAKES_LETTERS)) return
    if (pressed === 'space' && focused.matches(TAKES_SPACE)) return
    const scope = document.querySelector('dialog[open]') ?? document
    const button = Array.from(scope.querySelectorAll<HTMLElement>('[aria-keyshortcuts]')).find((candidate) => {
      const keys = candidate.getAttribute('aria-keyshortcuts')?.toLowerCase().split(' ')
      return keys?.includes(pressed) && !candidate.closest('[hidden]')
    })
    if (!button) return
    event.preventDefault()
    button.click()
  })
}
