import type { JSX } from 'preact'
import { noteTitle } from '../../builder/wording.js'
import { hzToKey } from '../../dsp/units.js'
import { WHITE_KEYS, isAllowed } from '../../music/scale.js'
import { keyLabel, percent, spoken } from '../shared/format.js'
import { Picture, type Sheet } from '../shared/picture.js'
import { edits, selected, selectedId } from './state.js'
import type { ShownNote } from './unsaved-edits.js'

/** A lone note still gets an octave around it. */
const NARROWEST_SEMITONES = 12
const LABEL_PIXELS = 30
/** Dots nearer than this in dynamics would hide each other, so they are stacked. More than fit the stack overlap. */
const CROWDED_DYNAMICS = 0.07
const TALLEST_STACK = 5

const DOT_STATES = ['derived', 'missing', 'skip', 'hasStaleMarkers', 'isEdited'] as const
const LEGEND = { gentle: 'Gentle', hard: 'Hard attack', derived: 'Derived', isEdited: 'Changed', skip: 'Left out' }

const keyOf = ({ pitchHz }: ShownNote): number => Math.round(hzToKey(pitchHz))
const titleOf = ({ source, part }: ShownNote): string => noteTitle({ file: source, part })

function describe(note: ShownNote): string {
  const states = Object.entries({
    'derived': note.derived,
    'recording missing': note.missing,
    'edited': note.isEdited,
    'left out': note.skip,
  })
  const labels = [
    spoken(keyLabel(keyOf(note))),
    `dynamics ${percent(note.dynamics)}`,
    `attack ${percent(note.attack)}`,
    titleOf(note),
  ]
  return [...labels, ...states.filter(([, isSo]) => isSo).map(([state]) => state)].join(', ')
}

/** Up and down go through every template in order. Left and right keep to a layer. */
function neighbour(notes: ShownNote[], from: ShownNote, key: string): ShownNote | undefined {
  if (key === 'ArrowUp' || key === 'ArrowDown') return notes[notes.indexOf(from) + (key === 'ArrowUp' ? 1 : -1)]
  if (key === 'Home' || key === 'End') return notes.at(key === 'Home' ? 0 : -1)
  if (key !== 'ArrowLeft' && key !== 'ArrowRight') return undefined
  const semitonesAhead = (note: ShownNote): number => (keyOf(note) - keyOf(from)) * (key === 'ArrowRight' ? 1 : -1)
  const distance = (note: ShownNote): number =>
    semitonesAhead(note) / 12 + Math.abs(note.dynamics - from.dynamics) + Math.abs(note.attack - from.attack)
  return notes.filter((note) => semitonesAhead(note) > 0).sort((a, b) => distance(a) - distance(b))[0]
}

function paintKeys(pen: CanvasRenderingContext2D, sheet: Sheet, lowestKey: number, keyCount: number): void {
  const keyWidth = sheet.width / keyCount
  pen.font = sheet.font(0.8)
  pen.textAlign = 'center'
  for (let step = 0; step < keyCount; step++) {
    const key = lowestKey + step
    if (!isAllowed(key, WHITE_KEYS)) continue
    pen.fillStyle = sheet.colour('raised')
    pen.fillRect(step * keyWidth + 0.5, 0, keyWidth - 1, sheet.height - 20)
    pen.fillStyle = sheet.colour('dim')
    const isLabelled = key % 12 === 0 || keyWidth >= LABEL_PIXELS
    if (isLabelled) pen.fillText(keyLabel(key), (step + 0.5) * keyWidth, sheet.height - 4)
  }
}

/** The templates as dots, by pitch and dynamics. To a keyboard or a screen reader it is a list. */
export function TemplateMap(): JSX.Element {
  const notes = edits.notes.value
  const keys = notes.map(keyOf)
  const [lowest, highest] = [Math.min(...keys), Math.max(...keys)]
  const keyCount = Math.max(NARROWEST_SEMITONES, highest - lowest) + 3
  const lowestKey = Math.ceil((lowest + highest - keyCount) / 2)

  const step = (event: KeyboardEvent): void => {
    const next = neighbour(notes, selected.value, event.key)
    if (next) selectedId.value = next.id
    if (next || event.key.startsWith('Arrow')) event.preventDefault()
  }
  const dotOf = (note: ShownNote, index: number): JSX.Element => {
    const { id, dynamics, attack } = note
    const crowd = notes.filter(
      (other, at) => keys[at] === keys[index] && Math.abs(other.dynamics - dynamics) < CROWDED_DYNAMICS,
    )
    // How many dots above its true spot it is stacked. The stack grows away from the nearer edge of the map.
    const place = (crowd.indexOf(note) - (crowd.length - 1) * dynamics) * Math.min(1, TALLEST_STACK / crowd.length)
    const pitch = (keys[index] + 0.5 - lowestKey) / keyCount
    return (
      <div
        id={`dot-${index}`}
        class={['dot', ...DOT_STATES.filter((state) => note[state])].join(' ')}
        style={{ '--pitch': pitch, '--dynamics': dynamics, '--attack': attack, '--place': place }}
        role="option"
        title={titleOf(note)}
        aria-label={describe(note)}
        aria-selected={note === selected.value}
        onClick={() => (selectedId.value = id)}
      />
    )
  }
  return (
    <section id="map" class="panel" aria-labelledby="map-title">
      <div class="row">
        <h2 id="map-title">Templates</h2>
        <span class="legend" aria-hidden="true">
          {Object.entries(LEGEND).map(([kind, title]) => <><i class={`dot ${kind}`} />{title}</>)}
        </span>
      </div>
      <div class="plane">
        <div class="axis hint" aria-hidden="true"><span>Loud</span><span>Soft</span></div>
        <div class="picture">
          <Picture aria-hidden="true" paint={(pen, sheet) => paintKeys(pen, sheet, lowestKey, keyCount)} />
          <div
            id="dots" role="listbox" tabindex={0} aria-label="Templates by pitch and dynamics"
            aria-activedescendant={`dot-${notes.indexOf(selected.value)}`} onKeyDown={step}
          >
            {notes.map(dotOf)}
          </div>
        </div>
      </div>
    </section>
  )
}
