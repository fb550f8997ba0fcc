import type { NoteEdit } from '../../node/builder/edit.js'
import { clamp, mix } from '../../dsp/math.js'
import { hzToKey } from '../../dsp/units.js'
import { byId, element, setSlider, setText } from '../shared/dom.js'
import { centsOff, keyLabel, percent, signed } from '../shared/format.js'
import type { DraftNote } from './draft.js'
import { MARKER_ORDER, MARKER_TITLES, type MarkerName, type Span, moveMarker } from './markers.js'

export interface EditListener {
  onMove(edit: NoteEdit): void
  onDrop(): void
}

const LABELS = ['dynamics', 'attack'] as const

const input = (id: string): HTMLInputElement => byId<HTMLInputElement>(id)

/** A number that is being typed stays as it is, unless the value behind it changes. */
function showNumber(field: HTMLInputElement, text: string): void {
  if (field.defaultValue !== text) field.defaultValue = field.value = text
}

function remarkOn({ derived, missing, skip, source }: DraftNote): string {
  if (derived) return `The recipe derives this template from ${source}. It follows the edits of that one.`
  if (skip) return 'Saving leaves this template out. To bring it back later, remove its "skip" from the recipe.'
  return missing ? 'The recording is missing, so only dynamics and attack can change.' : ''
}

/** The fields of the note in hand: its pitch, its labels and its markers' times. */
export class Inspector {
  private note!: DraftNote
  private recording?: Span

  constructor(private readonly listener: EditListener) {
    for (const label of LABELS) {
      input(label).addEventListener('input', () => listener.onMove({ [label]: input(label).valueAsNumber }))
      input(label).addEventListener('change', () => listener.onDrop())
    }
    this.onNumber(input('pitch'), (pitchHz) => this.setPitch(pitchHz))
    byId('octave-down').addEventListener('click', () => this.setPitch(this.note.pitchHz / 2))
    byId('octave-up').addEventListener('click', () => this.setPitch(this.note.pitchHz * 2))
    input('skip').addEventListener('change', () => this.apply({ skip: input('skip').checked }))
    input('has-release').addEventListener('change', () => {
      if (input('has-release').checked)
        this.setMarker('releaseSeconds', mix(this.note.loopEndSeconds, this.note.endSeconds, 0.8))
      else this.apply({ releaseSeconds: null })
    })
    for (const name of MARKER_ORDER) {
      const field = element('input', {
        'id': name,
        'type': 'number',
        'min': 0,
        'step': 0.001,
        'aria-label': `${MARKER_TITLES[name]} in seconds`,
      })
      this.onNumber(field, (seconds) => this.setMarker(name, seconds))
      byId('times').append(element('label', { 'data-marker': name }, MARKER_TITLES[name], field))
    }
  }

  /** @param recording Undefined until it has loaded, or if it is missing. */
  show(note: DraftNote, recording?: Span): void {
    this.note = note
    this.recording = recording
    const key = hzToKey(note.pitchHz)
    setText(byId('note-name'), keyLabel(key))
    setText(byId('note-cents'), `${signed(centsOff(key))} ¢`)
    setText(byId('source'), note.part > 1 ? `${note.source}, note ${note.part}` : note.source)
    byId('source').title = note.source
    setText(byId('remark'), remarkOn(note))
    showNumber(input('pitch'), note.pitchHz.toFixed(2))
    for (const label of LABELS) {
      setSlider(input(label), note[label])
      input(label).ariaValueText = percent(note[label])
      setText(byId(`${label}-readout`), percent(note[label]))
    }
    input('skip').checked = note.skip
    input('has-release').checked = note.releaseSeconds !== null
    for (const name of MARKER_ORDER) showNumber(input(name), note[name]?.toFixed(3) ?? '')

    for (const id of [...LABELS, 'skip']) input(id).disabled = note.derived
    for (const id of ['pitch', 'octave-down', 'octave-up', 'has-release', ...MARKER_ORDER])
      input(id).disabled = note.derived || !recording
    input('revert').disabled = !note.isEdited
  }

  private onNumber(field: HTMLInputElement, use: (value: number) => void): void {
    field.addEventListener('change', () => {
      if (Number.isFinite(field.valueAsNumber)) use(field.valueAsNumber)
      field.value = field.defaultValue
    })
  }

  private setPitch(pitchHz: number): void {
    this.apply({ pitchHz: clamp(pitchHz, Number(input('pitch').min), Number(input('pitch').max)) })
  }

  private setMarker(name: MarkerName, seconds: number): void {
    if (this.recording) this.apply(moveMarker(this.note, name, seconds, this.recording))
  }

  private apply(edit: NoteEdit): void {
    this.listener.onMove(edit)
    this.listener.onDrop()
  }
}
