import type { JSX } from 'preact'
import { Dialog } from '../../shared/dialog.js'
import { COMMANDS } from '../commands.js'
import { keysLabel } from './tool.js'

const GESTURES = [
  ['Move a note', 'Drag it'],
  ['Resize a note', 'Drag its edge'],
  ['Ignore the grid', 'Alt + drag'],
  ['Add a note', 'Double-click or tap twice'],
  ['Select several', 'Drag around them'],
  ['Change force', 'Drag its stem'],
  ['Loop a stretch', 'Drag along the bars'],
  ['Zoom', 'Pinch, or Ctrl + wheel'],
]
const SCREEN_KEYS = [
  ['Play or stop', 'Space'],
  ['Record', 'R'],
  ['Go to the start', 'Home'],
  ['Loop', 'L'],
  ['Click', 'C'],
  ['Voice or instrument', 'V'],
  ['Undo', 'Ctrl + Z'],
  ['Redo', 'Ctrl + Shift + Z'],
]

export function KeysDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const sections = {
    'Mouse and touch': GESTURES,
    'Anywhere': SCREEN_KEYS,
    'In the piano roll': Object.values(COMMANDS).map(({ name, keys }) => [name, keysLabel(keys)]),
  }
  return (
    <Dialog title="Keys and gestures" class="takes-dialog wide" onClose={onClose}>
      {Object.entries(sections).map(([title, rows]) => (
        // The dialog opens at the first thing that can take the focus, which would otherwise be its last line.
        <section tabIndex={-1}>
          <h3>{title}</h3>
          <dl>{rows.map(([what, how]) => <div><dt>{what}</dt><dd>{how}</dd></div>)}</dl>
        </section>
      ))}
      <div class="buttons"><button type="button" onClick={onClose}>Close</button></div>
    </Dialog>
  )
}
