import { hzToKey } from '../../dsp/units.js'
import { SCALES, isAllowed, maskOf } from '../../music/scale.js'
import { byId, element, setAttribute, setShare } from '../shared/dom.js'
import { keyLabel, percent, spoken } from '../shared/format.js'
import { Surface } from '../shared/surface.js'
import type { DraftNote } from './draft.js'

const WHITE_KEYS = maskOf(0, SCALES.major)
/** A lone note still gets an octave around it. */
const NARROWEST_SEMITONES = 12
const LABEL_PIXELS = 30
/** Dots nearer than this in dynamics would hide each other, so they are stacked. More than fit the stack overlap. */
const CROWDED_DYNAMICS = 0.07
const TALLEST_STACK = 5

const keyOf = ({ pitchHz }: DraftNote): number => Math.round(hzToKey(pitchHz))

function describe(note: DraftNote): string {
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
    note.source,
  ]
  return [...labels, ...states.filter(([, isSo]) => isSo).map(([state]) => state)].join(', ')
}

/** The templates as dots, by pitch and dynamics. To a keyboard or a screen reader it is a list. */
export class TemplateMap {
  private readonly list = byId('dots')
  private readonly surface = new Surface(byId('keys'), (pen) => this.paintKeys(pen))
  private notes: DraftNote[] = []
  private selected = 0
  private lowestKey = 0
  private keyCount = 0

  constructor(private readonly select: (id: string) => void) {
    this.list.addEventListener('keydown', (event) => {
      const next = this.neighbour(event.key)
      if (next) select(next.id)
      if (next || event.key.startsWith('Arrow')) event.preventDefault()
    })
  }

  show(notes: DraftNote[], selectedId: string): void {
    this.notes = notes
    this.selected = notes.findIndex(({ id }) => id === selectedId)
    const keys = notes.map(keyOf)
    const [lowest, highest] = [Math.min(...keys), Math.max(...keys)]
    this.keyCount = Math.max(NARROWEST_SEMITONES, highest - lowest) + 3
    this.lowestKey = Math.ceil((lowest + highest - this.keyCount) / 2)
    if (this.list.childElementCount !== notes.length)
      this.list.replaceChildren(...notes.map((_, index) => this.createDot(index)))
    notes.forEach((note, index) => {
      const crowd = notes.filter(
        (other, at) => keys[at] === keys[index] && Math.abs(other.dynamics - note.dynamics) < CROWDED_DYNAMICS,
      )
      // The stack grows away from the nearer edge of the map.
      const place =
        (crowd.indexOf(note) - (crowd.length - 1) * note.dynamics) * Math.min(1, TALLEST_STACK / crowd.length)
      this.showDot(this.list.children[index] as HTMLElement, note, place)
      setAttribute(this.list.children[index], 'aria-selected', index === this.selected)
    })
    setAttribute(this.list, 'aria-activedescendant', `dot-${this.selected}`)
    this.surface.repaint()
  }

  private createDot(index: number): HTMLElement {
    const dot = element('div', { id: `dot-${index}`, role: 'option' })
    dot.addEventListener('click', () => this.select(this.notes[index].id))
    return dot
  }

  /** @param place How many dots above its true spot it is stacked. */
  private showDot(dot: HTMLElement, note: DraftNote, place: number): void {
    setShare(dot, 'pitch', (keyOf(note) + 0.5 - this.lowestKey) / this.keyCount)
    setShare(dot, 'dynamics', note.dynamics)
    setShare(dot, 'attack', note.attack)
    setShare(dot, 'place', place)
    setAttribute(dot, 'aria-label', describe(note))
    setAttribute(dot, 'title', note.source)
    dot.className = 'dot'
    for (const state of ['derived', 'missing', 'skip', 'isEdited'] as const) dot.classList.toggle(state, note[state])
  }

  /** Up and down go through every template in order. Left and right keep to a layer. */
  private neighbour(key: string): DraftNote | undefined {
    const { notes, selected } = this
    if (key === 'ArrowUp' || key === 'ArrowDown') return notes[selected + (key === 'ArrowUp' ? 1 : -1)]
    if (key === 'Home' || key === 'End') return notes.at(key === 'Home' ? 0 : -1)
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return undefined
    const from = notes[selected]
    const semitonesAhead = (note: DraftNote): number => (keyOf(note) - keyOf(from)) * (key === 'ArrowRight' ? 1 : -1)
    const distance = (note: DraftNote): number =>
      semitonesAhead(note) / 12 + Math.abs(note.dynamics - from.dynamics) + Math.abs(note.attack - from.attack)
    return notes.filter((note) => semitonesAhead(note) > 0).sort((a, b) => distance(a) - distance(b))[0]
  }

  private paintKeys(pen: CanvasRenderingContext2D): void {
    const { surface } = this
    const keyWidth = surface.width / this.keyCount
    pen.font = surface.font(0.8)
    pen.textAlign = 'center'
    for (let step = 0; step < this.keyCount; step++) {
      const key = this.lowestKey + step
      if (!isAllowed(key, WHITE_KEYS)) continue
      pen.fillStyle = surface.colour('raised')
      pen.fillRect(step * keyWidth + 0.5, 0, keyWidth - 1, surface.height - 20)
      pen.fillStyle = surface.colour('dim')
      if (key % 12 === 0 || keyWidth >= LABEL_PIXELS)
        pen.fillText(keyLabel(key), (step + 0.5) * keyWidth, surface.height - 4)
    }
  }
}
