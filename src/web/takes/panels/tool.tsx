import type { ComponentChildren, JSX } from 'preact'
import { focusRoll } from '../roll/focus.js'

/** Strokes on a grid of 20. */
const ICONS = {
  start: 'M5 4v12M16 4.5v11L8 10z',
  play: 'M6 4v12l10-6z',
  stop: 'M5 5h10v10H5z',
  loop: 'M3 10a4 4 0 0 1 4-4h9m-3-3l3 3l-3 3M17 10a4 4 0 0 1-4 4H4m3 3l-3-3l3-3',
  click: 'M8 3h4l4 14H4zM10 13l6-8',
  undo: 'M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9',
  redo: 'M13 4l4 4l-4 4M17 8H8a4 4 0 0 0 0 8h3',
  previous: 'M12.5 4l-6 6l6 6',
  next: 'M7.5 4l6 6l-6 6',
  up: 'M10 16V4M5 9l5-5l5 5',
  down: 'M10 4v12M5 11l5 5l5-5',
  earlier: 'M16 10H4M9 5l-5 5l5 5',
  later: 'M4 10h12M11 5l5 5l-5 5',
  shorter: 'M3 5v10M17 10H7M11 6l-4 4l4 4',
  longer: 'M17 5v10M3 10h10M9 6l4 4l-4 4',
  add: 'M10 4v12M4 10h12',
  split: 'M10 3v14M6.5 7H2v6h4.5M13.5 7H18v6h-4.5',
  join: 'M2 7h16v6H2zM10 2v1.5M10 16.5V18',
  slur: 'M3 13q7-11 14 0',
  snap: 'M7 3v14M13 3v14M3 7h14M3 13h14',
  remove: 'M3.5 6h13M8 3h4M5.5 6l1 11h7l1-11',
  several: 'M3 6V3h3M14 3h3v3M17 14v3h-3M6 17H3v-3M7 8h4M9 12h4',
  zoomIn: 'M9 3a6 6 0 1 0 0 12A6 6 0 0 0 9 3zM13.5 13.5L17 17M6.5 9h5M9 6.5v5',
  zoomOut: 'M9 3a6 6 0 1 0 0 12A6 6 0 0 0 9 3zM13.5 13.5L17 17M6.5 9h5',
  help: 'M6.5 7a3.5 3.5 0 1 1 5.3 3c-1.2.7-1.8 1.3-1.8 2.5M10 16.5v.1',
  projects: 'M2.5 4.5h5l2 2h8v9h-15z',
  export: 'M10 3v10M6 9l4 4l4-4M4 17h12',
  mute: 'M3 8v4h3l4 4V4L6 8zM13.5 8l4 4M17.5 8l-4 4',
}
type IconName = keyof typeof ICONS

/** As 'Alt + ←', from aria-keyshortcuts. */
export function keysLabel(keys: string): string {
  const arrows = { Left: '←', Right: '→', Up: '↑', Down: '↓' }
  return keys
    .split(' ')[0]
    .replace('Control', 'Ctrl')
    .replace(/(?<=\w)\+/g, ' + ')
    .replace(/Arrow(\w+)/, (_, way: keyof typeof arrows) => arrows[way])
}

interface ToolProps {
  name: string
  onPress: (event: MouseEvent) => void
  icon?: IconName
  /** Presses it from anywhere on the screen. */
  keys?: string
  /** Does the same while the piano roll has the focus. */
  rollKeys?: string
  isOn?: boolean
  isIdle?: boolean
  class?: string
  /** Shown beside the icon, where there is room. */
  children?: ComponentChildren
}

/** Leaving a text field this way also commits what was typed in it. */
function passFocus(event: MouseEvent): void {
  event.preventDefault()
  ;(document.activeElement as HTMLElement | null)?.blur()
  focusRoll()
}

/** A button that, when clicked, gives the focus to the piano roll, so that Space plays and the arrows edit. */
export function Tool({
  name,
  onPress,
  icon,
  keys,
  rollKeys = keys,
  isOn,
  isIdle,
  children,
  ...more
}: ToolProps): JSX.Element {
  return (
    <button
      type="button"
      class={`tool ${more.class ?? ''}`}
      aria-label={name}
      title={rollKeys ? `${name} (${keysLabel(rollKeys)})` : name}
      aria-keyshortcuts={keys}
      aria-pressed={isOn}
      // A disabled button would drop a keyboard's focus at the moment that it had done its work.
      aria-disabled={isIdle}
      onMouseDown={passFocus}
      onClick={(event) => isIdle || onPress(event)}
    >
      {icon && <svg class="icon" data-icon={icon} viewBox="0 0 20 20" aria-hidden="true"><path d={ICONS[icon]} /></svg>}
      {children && <span>{children}</span>}
    </button>
  )
}
