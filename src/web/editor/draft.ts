import type { EditableNote, NoteEdit } from '../../node/builder/edit.js'
import { hzToKey } from '../../dsp/units.js'

export type DraftNote = EditableNote & { skip: boolean; isEdited: boolean }

type Edits = ReadonlyMap<string, NoteEdit>

/** The changes that are not saved yet, and the way back through them. */
export class Draft {
  private saved = new Map<string, EditableNote>()
  private edits: Edits = new Map()
  /** The edits as the last finished gesture left them. */
  private settled: Edits = this.edits
  private past: Edits[] = []
  private future: Edits[] = []

  constructor(private readonly onChange: (isSettled: boolean) => void) {}

  /** In order of pitch, then dynamics, as they were saved. */
  get notes(): DraftNote[] {
    return [...this.saved.keys()].map((id) => this.note(id))
  }

  get editedNotes(): { id: string; edit: NoteEdit }[] {
    return [...this.edits].map(([id, edit]) => ({ id, edit }))
  }

  get canUndo(): boolean {
    return this.past.length > 0
  }

  get canRedo(): boolean {
    return this.future.length > 0
  }

  startFrom(notes: EditableNote[]): void {
    const semitoneOf = ({ pitchHz }: EditableNote): number => Math.round(hzToKey(pitchHz))
    const inOrder = notes.toSorted(
      (a, b) => semitoneOf(a) - semitoneOf(b) || a.dynamics - b.dynamics || a.attack - b.attack,
    )
    this.saved = new Map(inOrder.map((note) => [note.id, note]))
    this.edits = this.settled = new Map()
    this.past = []
    this.future = []
  }

  note(id: string): DraftNote {
    return { ...(this.saved.get(id) as EditableNote), skip: false, ...this.editOf(id), isEdited: this.edits.has(id) }
  }

  editOf(id: string): NoteEdit {
    return this.edits.get(id) ?? {}
  }

  /** One step of a gesture, such as a drag. A value that is back where it was saved is no edit. */
  change(id: string, change: NoteEdit): void {
    const saved: Record<string, unknown> = { ...this.saved.get(id), skip: false }
    const differences = Object.entries({ ...this.editOf(id), ...change }).filter(
      ([name, value]) => value !== saved[name],
    )
    this.put(id, Object.fromEntries(differences))
  }

  /** Ends a gesture, which is then one step to undo. */
  settle(): void {
    if (JSON.stringify([...this.edits]) === JSON.stringify([...this.settled])) return
    this.past.push(this.settled)
    this.future = []
    this.restore(this.edits)
  }

  revert(id: string): void {
    this.put(id, {})
    this.settle()
  }

  /** Returns the id of the note that it changed. */
  undo(): string | undefined {
    return this.travel(this.past, this.future)
  }

  redo(): string | undefined {
    return this.travel(this.future, this.past)
  }

  private put(id: string, edit: NoteEdit): void {
    const edits = new Map(this.edits).set(id, edit)
    if (Object.keys(edit).length === 0) edits.delete(id)
    this.edits = edits
    this.onChange(false)
  }

  private travel(from: Edits[], to: Edits[]): string | undefined {
    const [left, reached] = [this.settled, from.pop()]
    if (!reached) return undefined
    to.push(left)
    this.restore(reached)
    return [...this.saved.keys()].find((id) => left.get(id) !== reached.get(id))
  }

  private restore(edits: Edits): void {
    this.edits = this.settled = edits
    this.onChange(true)
  }
}
