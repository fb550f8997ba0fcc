import { share } from '../../dsp/math.js'

type Attributes = Record<string, string | number | boolean | undefined>

/** Makes an element. Strings among its children are always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes: Attributes = {}, ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) made.setAttribute(name, value === true ? '' : String(value))
  }
  made.append(...children)
  return made
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id)
  if (!found) throw new Error(`The page has no #${id}`)
  return found as Kind
}

/** Leaves unchanged text alone, which spares a layout and keeps screen readers from repeating it. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text
}

export function setAttribute(target: Element, name: string, value: string | number | boolean): void {
  if (target.getAttribute(name) !== String(value)) target.setAttribute(name, String(value))
}

/** Hands the style sheet a position or a length, from 0 to 1, as the custom property `--name`. */
export function setShare(target: HTMLElement, name: string, value: number): void {
  target.style.setProperty(`--${name}`, value.toFixed(4))
}

export function setSlider(slider: HTMLInputElement, value: number): void {
  slider.value = String(value)
  setShare(slider, 'filled', share(value, Number(slider.min), Number(slider.max)))
}

/** Binds single keys, except while the user types. A button names its key in aria-keyshortcuts. */
export function bindShortcuts(): void {
  document.addEventListener('keydown', (event) => {
    if (event.repeat || event.altKey) return
    const isCommand = event.ctrlKey || event.metaKey
    const isTyping = (event.target as Element).matches('input[type=text], input[type=number]')
    if (isTyping && !isCommand) return
    const pressed = `${isCommand ? `control+${event.shiftKey ? 'shift+' : ''}` : ''}${event.key.toLowerCase()}`
    const button = Array.from(document.querySelectorAll<HTMLElement>('[aria-keyshortcuts]'))
      .find((candidate) => candidate.getAttribute('aria-keyshortcuts')?.toLowerCase() === pressed)
    if (!button) return
    event.preventDefault()
    button.click()
  })
}
