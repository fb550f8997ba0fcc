import { computed, signal } from '@preact/signals'
import { MARKER_NAMES } from '../../builder/analysis/markers.js'
import type { EditableNote, EditedNote } from '../../builder/editor-messages.js'
import type { EntryChange } from '../../builder/recipe.js'
import { hzToKey } from '../../dsp/units.js'
import { type EditHistory, advance, historyOf, redo, undo } from '../../score/edit-history.js'

/** A note with its unsaved changes. */
export type ShownNote = EditableNote & { isEdited: boolean }

type Edits = ReadonlyMap<string, EntryChange>

/** The changes that are not saved yet, and the way back through them. Each holds only the values that were changed. */
export class UnsavedEdits {
  private readonly saved = signal<ReadonlyMap<string, EditableNote>>(new Map())
  private readonly edits = signal<Edits>(new Map())
  /** Its present is the edits as the last finished gesture left them. */
  private readonly history = signal(historyOf(this.edits.value))

  /** In order of pitch, then dynamics, as they were saved. */
  readonly notes = computed((): ShownNote[] =>
    [...this.saved.value.values()].map(({ id }) => {
      const edit = this.edits.value.get(id)
      return { ...this.startingPoint(id, edit), ...edit, isEdited: edit !== undefined }
    }),
  )

  /** Those of notes that have gone are held back, in case the notes return. */
  get editedNotes(): EditedNote[] {
    return [...this.edits.value].filter(([id]) => this.saved.value.has(id)).map(([id, edit]) => ({ id, edit }))
  }

  get canUndo(): boolean {
    return this.history.value.past.length > 0
  }

  get canRedo(): boolean {
    return this.history.value.future.length > 0
  }

  /** Puts other notes under the same changes. */
  rebase(notes: EditableNote[]): void {
    const keyOf = ({ pitchHz }: EditableNote): number => Math.round(hzToKey(pitchHz))
    const inOrder = notes.toSorted((a, b) => keyOf(a) - keyOf(b) || a.dynamics - b.dynamics || a.attack - b.attack)
    this.saved.value = new Map(inOrder.map((note) => [note.id, note]))
  }

  /** After a save. The edits that were held back were no part of it, and stay. */
  forgetSaved(): void {
    this.restore(historyOf(new Map([...this.edits.value].filter(([id]) => !this.saved.value.has(id)))))
  }

  settledEditOf(id: string): EntryChange {
    return this.history.value.present.get(id) ?? {}
  }

  /** One step of a gesture, such as a drag. A value that is back where it was saved is no edit. */
  change(id: string, change: EntryChange): void {
    const earlier = { ...this.edits.value.get(id) }
    if (change.findMarkers) for (const name of MARKER_NAMES) delete earlier[name]
    const edit = { ...earlier, ...change }
    const start: Record<string, unknown> = { ...this.startingPoint(id, edit), findMarkers: false }
    this.put(id, Object.fromEntries(Object.entries(edit).filter(([name, value]) => value !== start[name])))
  }

  /** Ends a gesture, which is then one step to undo. */
  settle(): void {
    const [edits, history] = [this.edits.value, this.history.value]
    if (JSON.stringify([...edits]) !== JSON.stringify([...history.present])) this.restore(advance(history, edits))
  }

  revert(id: string): void {
    this.put(id, {})
    this.settle()
  }

  /** Returns the id of the note that it changed. */
  undo(): string | undefined {
    return this.restore(undo(this.history.value))
  }

  redo(): string | undefined {
    return this.restore(redo(this.history.value))
  }

  private startingPoint(id: string, edit?: EntryChange): EditableNote {
    const note = this.saved.value.get(id) as EditableNote
    return edit?.findMarkers ? { ...note, ...note.foundMarkers, hasStaleMarkers: false } : note
  }

  private put(id: string, edit: EntryChange): void {
    const edits = new Map(this.edits.value).set(id, edit)
    if (Object.keys(edit).length === 0) edits.delete(id)
    this.edits.value = edits
  }

  private restore(history: EditHistory<Edits>): string | undefined {
    const left = this.history.value.present
    this.history.value = history
    this.edits.value = history.present
    return [...this.saved.value.keys()].find((id) => left.get(id) !== history.present.get(id))
  }
}
